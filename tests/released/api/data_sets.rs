//! The client, its builder and data sets.

use super::*;

mod fetch {
    use super::*;

    fn new() -> Fetch {
        Fetch::new()
    }

    fn traits()
    where
        Fetch: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + Transport,
    {
    }
}

mod any_transport {
    use super::*;

    fn traits()
    where
        AnyTransport: Unpin + Clone,
    {
    }

    fn traits_2<T: Transport>() {
        fn holds<T: Transport>()
        where
            AnyTransport: From<T>,
        {
        }
        holds::<T>();
    }
}

mod client_builder {
    use super::*;

    fn saving(this: ClientBuilder, saving: Saving) -> ClientBuilder {
        ClientBuilder::saving(this, saving)
    }

    fn token(this: ClientBuilder, token: impl Into<Token>) -> ClientBuilder {
        ClientBuilder::token(this, token)
    }

    fn transport(this: ClientBuilder, transport: impl Into<AnyTransport>) -> ClientBuilder {
        ClientBuilder::transport(this, transport)
    }

    fn recovery(this: ClientBuilder, user: impl Into<RecoveryUser>) -> ClientBuilder {
        ClientBuilder::recovery(this, user)
    }

    fn timeout(this: ClientBuilder, timeout: Duration) -> ClientBuilder {
        ClientBuilder::timeout(this, timeout)
    }

    fn warn_on_leave(this: ClientBuilder, warn_on_leave: bool) -> ClientBuilder {
        ClientBuilder::warn_on_leave(this, warn_on_leave)
    }

    fn leave_warning(this: ClientBuilder, question: impl Into<String>) -> ClientBuilder {
        ClientBuilder::leave_warning(this, question)
    }

    fn build(this: ClientBuilder) -> ODataClient {
        ClientBuilder::build(this)
    }

    fn traits()
    where
        ClientBuilder: Unpin,
    {
    }
}

mod recovery_user {
    use super::*;

    fn traits()
    where
        RecoveryUser:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + From<String>,
        for<'r> RecoveryUser: From<&'r str>,
    {
    }
}

mod token {
    use super::*;

    fn new<Reply: Future<Output = Result<String, Error>> + 'static>(
        provider: impl Fn(TokenRequest) -> Reply + Send + Sync + 'static,
    ) -> Token {
        Token::new::<Reply>(provider)
    }

    fn traits()
    where
        Token: Send
            + Sync
            + Unpin
            + Clone
            + From<String>
            + From<Signal<String>>
            + From<RwSignal<String>>
            + Debug,
        for<'r> Token: From<&'r str>,
    {
    }
}

mod odata_client {
    use super::*;

    fn builder(protocol: impl Into<Protocol>) -> ClientBuilder {
        ODataClient::builder(protocol)
    }

    fn begin_workflow(this: ODataClient) -> Pending<()> {
        ODataClient::begin_workflow(this)
    }

    fn commit_workflow(this: ODataClient) -> Pending<Committed, CommitError> {
        ODataClient::commit_workflow(this)
    }

    fn save(this: ODataClient) -> Pending<Committed, CommitError> {
        ODataClient::save(this)
    }

    fn dispose(this: ODataClient) -> Pending<()> {
        ODataClient::dispose(this)
    }

    fn flush(this: ODataClient) -> Pending<()> {
        ODataClient::flush(this)
    }

    fn workflow_id(this: ODataClient) -> Option<String> {
        ODataClient::workflow_id(this)
    }

    fn stages_edits(this: ODataClient) -> bool {
        ODataClient::stages_edits(this)
    }

    fn user_prompts(this: ODataClient) -> Vec<UserPrompt> {
        ODataClient::user_prompts(this)
    }

    fn workflow_user_prompts(this: ODataClient) -> BTreeMap<String, Vec<UserPrompt>> {
        ODataClient::workflow_user_prompts(this)
    }

    fn status(this: ODataClient) -> Status {
        ODataClient::status(this)
    }

    fn error(this: ODataClient) -> Option<Error> {
        ODataClient::error(this)
    }

    fn is_dirty(this: ODataClient) -> bool {
        ODataClient::is_dirty(this)
    }

    fn is_busy(this: ODataClient) -> bool {
        ODataClient::is_busy(this)
    }

    fn retry(this: ODataClient) {
        ODataClient::retry(this)
    }

    fn undo(this: ODataClient) {
        ODataClient::undo(this)
    }

    fn redo(this: ODataClient) {
        ODataClient::redo(this)
    }

    fn can_undo(this: ODataClient) -> bool {
        ODataClient::can_undo(this)
    }

    fn can_redo(this: ODataClient) -> bool {
        ODataClient::can_redo(this)
    }

    fn group_edits(this: ODataClient, edits: impl FnOnce()) {
        ODataClient::group_edits(this, edits)
    }

    fn conflicts(this: ODataClient) -> Vec<Conflict> {
        ODataClient::conflicts(this)
    }

    fn resolve(this: ODataClient, conflict: &Conflict, choice: Choice) {
        ODataClient::resolve(this, conflict, choice)
    }

    fn recovery(this: ODataClient) -> RecoveryState {
        ODataClient::recovery(this)
    }

    fn restore_edits(this: ODataClient) {
        ODataClient::restore_edits(this)
    }

    fn dismiss_edits(this: ODataClient) {
        ODataClient::dismiss_edits(this)
    }

    fn confirm_leave(this: ODataClient) -> bool {
        ODataClient::confirm_leave(this)
    }

    fn query(this: ODataClient, query: Query) -> impl Future<Output = Result<Page, Error>> + Send {
        ODataClient::query(this, query)
    }

    fn call(
        this: ODataClient,
        operation: Operation,
    ) -> impl Future<Output = Result<OperationResult, Error>> + Send {
        ODataClient::call(this, operation)
    }

    fn schema(
        this: ODataClient,
        set: &str,
    ) -> impl Future<Output = Result<Arc<EntitySchema>, Error>> + Send + use<> {
        ODataClient::schema(this, set)
    }

    fn entity_sets(this: ODataClient) -> impl Future<Output = Result<Vec<String>, Error>> + Send {
        ODataClient::entity_sets(this)
    }

    fn traits()
    where
        ODataClient: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + PartialEq
            + Eq
            + Hash
            + Debug,
    {
    }
}

mod collection {
    use super::*;

    fn rows(this: &Collection) -> Vec<DataSet> {
        Collection::rows(this)
    }

    fn add(this: &Collection) -> Result<DataSet, Error> {
        Collection::add(this)
    }

    fn remove(this: &Collection, row: DataSet) -> Pending<()> {
        Collection::remove(this, row)
    }

    fn traits()
    where
        Collection:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
    {
    }
}

mod data_set {
    use super::*;

    fn new(client: ODataClient, graph: Graph) -> DataSet {
        DataSet::new(client, graph)
    }

    fn client(this: DataSet) -> ODataClient {
        DataSet::client(this)
    }

    fn load(this: DataSet, key: impl Into<Key>) -> Pending<()> {
        DataSet::load(this, key)
    }

    fn create(this: DataSet) -> Pending<()> {
        DataSet::create(this)
    }

    fn refresh(this: DataSet) -> Pending<()> {
        DataSet::refresh(this)
    }

    fn delete(this: DataSet) -> Pending<()> {
        DataSet::delete(this)
    }

    fn load_state(this: DataSet) -> LoadState {
        DataSet::load_state(this)
    }

    fn key(this: DataSet) -> Option<Key> {
        DataSet::key(this)
    }

    fn row_id(this: DataSet) -> Option<RowId> {
        DataSet::row_id(this)
    }

    fn is_new(this: DataSet) -> bool {
        DataSet::is_new(this)
    }

    fn is_dirty(this: DataSet) -> bool {
        DataSet::is_dirty(this)
    }

    fn get<T: FromValue>(this: DataSet, path: &str) -> Option<T> {
        DataSet::get::<T>(this, path)
    }

    fn get_untracked<T: FromValue>(this: DataSet, path: &str) -> Option<T> {
        DataSet::get_untracked::<T>(this, path)
    }

    fn try_get(this: DataSet, path: &str) -> Result<Value, Error> {
        DataSet::try_get(this, path)
    }

    fn signal<T: FromValue + Send + Sync + 'static>(
        this: DataSet,
        path: &str,
    ) -> Signal<Option<T>> {
        DataSet::signal::<T>(this, path)
    }

    fn set(this: DataSet, path: &str, value: impl Into<Value>) -> Pending<()> {
        DataSet::set(this, path, value)
    }

    fn collection(this: DataSet, path: &str) -> Collection {
        DataSet::collection(this, path)
    }

    fn schema(this: DataSet) -> Option<Arc<EntitySchema>> {
        DataSet::schema(this)
    }

    fn field(this: DataSet, path: &str) -> Result<Option<Arc<Field>>, Error> {
        DataSet::field(this, path)
    }

    fn user_prompts(this: DataSet) -> Vec<UserPrompt> {
        DataSet::user_prompts(this)
    }

    fn prompts_at(this: DataSet, path: &str) -> Vec<UserPrompt> {
        DataSet::prompts_at(this, path)
    }

    fn on_change(this: DataSet, callback: impl Fn(&str) + 'static) {
        DataSet::on_change(this, callback)
    }

    fn traits()
    where
        DataSet: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + Hash,
    {
    }
}

mod pending {
    use super::*;

    fn traits<T, E>() {
        fn holds<T, E>()
        where
            Pending<T, E>: Send + Sync + Unpin + Debug,
        {
        }
        holds::<T, E>();
    }

    fn traits_2<T, E: From<Error>>() {
        fn holds<T, E: From<Error>>()
        where
            Pending<T, E>: Future<Output = Result<T, E>>,
        {
        }
        holds::<T, E>();
    }
}

fn page_scope_view(props: PageScopeProps) -> impl IntoView {
    PageScope(props)
}

mod page_scope_props {
    use super::*;

    fn fields(this: PageScopeProps) {
        let _: Protocol = this.protocol;
        let _: Saving = this.saving;
        let _: Option<Token> = this.token;
        let _: Option<RecoveryUser> = this.recovery;
        let _: Option<AnyTransport> = this.transport;
        let _: Option<Duration> = this.timeout;
        let _: bool = this.warn_on_leave;
        let _: Option<String> = this.leave_warning;
        let _: Children = this.children;
    }

    fn traits()
    where
        PageScopeProps: Unpin + Props,
    {
    }
}

fn call_try_use_client() -> Option<ODataClient> {
    try_use_client()
}

fn call_use_client() -> ODataClient {
    use_client()
}
