//! Protocols and transports.

use super::*;

mod erp_net {
    use super::*;

    fn new(root: impl Into<String>) -> ErpNet {
        ErpNet::new(root)
    }

    fn frontend_model(this: ErpNet, on: bool) -> ErpNet {
        ErpNet::frontend_model(this, on)
    }

    fn long_poll(this: ErpNet, on: bool) -> ErpNet {
        ErpNet::long_poll(this, on)
    }

    fn client_keys(this: ErpNet, on: bool) -> ErpNet {
        ErpNet::client_keys(this, on)
    }

    fn traits()
    where
        ErpNet: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug,
        Protocol: From<ErpNet>,
    {
    }
}

fn local_future<T>(alias: LocalFuture<T>) -> Pin<Box<dyn Future<Output = T>>> {
    alias
}

mod plain {
    use super::*;

    fn new(root: impl Into<String>) -> Plain {
        Plain::new(root)
    }

    fn ieee754_compatible(this: Plain, on: bool) -> Plain {
        Plain::ieee754_compatible(this, on)
    }

    fn traits()
    where
        Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug,
        Protocol: From<Plain>,
    {
    }
}

mod protocol {
    use super::*;

    fn has_drafts(this: &Protocol) -> bool {
        Protocol::has_drafts(this)
    }

    fn traits()
    where
        Protocol: Send + Sync + Unpin + From<Workflow> + Clone + Debug,
    {
    }
}

mod request {
    use super::*;

    fn method(this: &Request) -> &str {
        Request::method(this)
    }

    fn url(this: &Request) -> &str {
        Request::url(this)
    }

    fn headers(this: &Request) -> impl Iterator<Item = (&str, &str)> {
        Request::headers(this)
    }

    fn header<'s>(this: &'s Request, name: &str) -> Option<&'s str> {
        Request::header(this, name)
    }

    fn body(this: &Request) -> Option<&str> {
        Request::body(this)
    }

    fn keepalive(this: &Request) -> bool {
        Request::keepalive(this)
    }

    fn traits()
    where
        Request: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + PartialEq + Eq + Debug,
    {
    }
}

mod response {
    use super::*;

    fn new(status: u16, body: impl Into<String>) -> Response {
        Response::new(status, body)
    }

    fn with_header(this: Response, name: impl Into<String>, value: impl Into<String>) -> Response {
        Response::with_header(this, name, value)
    }

    fn status(this: &Response) -> u16 {
        Response::status(this)
    }

    fn header<'s>(this: &'s Response, name: &str) -> Option<&'s str> {
        Response::header(this, name)
    }

    fn body(this: &Response) -> &str {
        Response::body(this)
    }

    fn traits()
    where
        Response: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
    {
    }
}

mod transport {
    use super::*;

    struct Own;

    impl Transport for Own {
        fn send(&self, _: Request) -> LocalFuture<Result<Response, Error>> {
            unreachable!()
        }
    }

    fn send(this: &Own, request: Request) -> LocalFuture<Result<Response, Error>> {
        <Own as Transport>::send(this, request)
    }

    fn object(own: &Own) -> &dyn Transport {
        own
    }

    fn traits<
        F: Fn(Request) -> Reply + 'static,
        Reply: Future<Output = Result<Response, Error>> + 'static,
    >() {
        fn holds<
            F: Fn(Request) -> Reply + 'static,
            Reply: Future<Output = Result<Response, Error>> + 'static,
        >()
        where
            F: Transport,
        {
        }
        holds::<F, Reply>();
    }
}

mod workflow {
    use super::*;

    fn new(root: impl Into<String>) -> Workflow {
        Workflow::new(root)
    }

    fn schema(this: Workflow, schema: EntitySchema) -> Workflow {
        Workflow::schema(this, schema)
    }

    fn first_index(this: Workflow, index: u64) -> Workflow {
        Workflow::first_index(this, index)
    }

    fn client_keys(this: Workflow, on: bool) -> Workflow {
        Workflow::client_keys(this, on)
    }

    fn reload_after(this: Workflow, delay: Duration) -> Workflow {
        Workflow::reload_after(this, delay)
    }

    fn traits()
    where
        Workflow: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug,
    {
    }
}
