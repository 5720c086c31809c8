//! Each protocol's constructor, less its reader of the service's model.

use crate::{Batch, ErpNet, Plain, SapDraft, Workflow};

macro_rules! constructors {
    ($($name:ident($root:ident) -> $protocol:ty = $make:expr;)*) => {$(
        #[doc(hidden)]
        pub fn $name($root: String) -> $protocol {
            $make
        }
    )*};
}

constructors! {
    erpnet(root) -> ErpNet = ErpNet::bare(root);
    workflow(root) -> Workflow = Workflow::bare(root);
    sap(root) -> SapDraft = SapDraft::bare(root);
    plain(root) -> Plain = Plain::bare(root);
    plain_business_central(root) -> Plain = Plain::bare_business_central(root);
    plain_dataverse(root) -> Plain = Plain::bare_dataverse(root);
    plain_asp_net(root) -> Plain = Plain::bare_asp_net(root);
    batch(root) -> Batch = Batch::over(plain(root));
    batch_business_central(root) -> Batch = Batch::over_business_central(plain_business_central(root));
    batch_dataverse(root) -> Batch = Batch::over_dataverse(plain_dataverse(root));
    batch_asp_net(root) -> Batch = Batch::over_asp_net(plain_asp_net(root));
}
