//! Sagas and their steps.

use super::*;

mod saga_run {
    use super::*;

    fn start<
        T: 'static,
        E: Display + 'static,
        Program: Future<Output = saga::SagaResult<T, E>> + 'static,
    >(
        this: saga::SagaRun,
        program: impl FnOnce(saga::Saga<E>) -> Program + 'static,
    ) -> Pending<saga::Report<T, E>> {
        saga::SagaRun::start::<T, E, Program>(this, program)
    }

    fn start_with<
        T: 'static,
        E: Display + 'static,
        Program: Future<Output = saga::SagaResult<T, E>> + 'static,
    >(
        this: saga::SagaRun,
        runner: saga::Runner<E>,
        program: impl FnOnce(saga::Saga<E>) -> Program + 'static,
    ) -> Pending<saga::Report<T, E>> {
        saga::SagaRun::start_with::<T, E, Program>(this, runner, program)
    }

    fn cancel(this: saga::SagaRun) {
        saga::SagaRun::cancel(this)
    }

    fn state(this: saga::SagaRun) -> saga::SagaState {
        saga::SagaRun::state(this)
    }

    fn history(this: saga::SagaRun) -> saga::History {
        saga::SagaRun::history(this)
    }

    fn user_prompts(this: saga::SagaRun) -> Vec<UserPrompt> {
        saga::SagaRun::user_prompts(this)
    }

    fn traits()
    where
        saga::SagaRun: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug,
    {
    }
}

mod saga_state {
    use super::*;

    fn variants(this: saga::SagaState) -> saga::SagaState {
        match this {
            saga::SagaState::Idle => saga::SagaState::Idle,
            saga::SagaState::Running => saga::SagaState::Running,
            saga::SagaState::Done => saga::SagaState::Done,
            saga::SagaState::Cancelled => saga::SagaState::Cancelled,
            saga::SagaState::Failed => saga::SagaState::Failed,
            later => later,
        }
    }

    fn traits()
    where
        saga::SagaState: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

fn call_use_saga() -> saga::SagaRun {
    saga::use_saga()
}

mod cancel_handle {
    use super::*;

    fn cancel(this: &saga::CancelHandle) {
        saga::CancelHandle::cancel(this)
    }

    fn is_requested(this: &saga::CancelHandle) -> bool {
        saga::CancelHandle::is_requested(this)
    }

    fn traits()
    where
        saga::CancelHandle: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug,
    {
    }
}

mod command {
    use super::*;

    fn reversible<
        T: 'static + Clone,
        E: 'static,
        A: Clone + 'static,
        Run: Future<Output = Result<T, E>> + 'static,
        Undo: Future<Output = Result<(), E>> + 'static,
    >(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
        undo: impl FnOnce(A, T) -> Undo + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::reversible::<A, Run, Undo>(name, argument, run, undo)
    }

    fn compensatable<
        T: 'static + Clone,
        E: 'static,
        A: Clone + 'static,
        Run: Future<Output = Result<T, E>> + 'static,
        Undo: Future<Output = Result<(), E>> + 'static,
    >(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
        undo: impl FnOnce(A, T) -> Undo + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::compensatable::<A, Run, Undo>(name, argument, run, undo)
    }

    fn not_undoable<
        T: 'static,
        E: 'static,
        A: 'static,
        Run: Future<Output = Result<T, E>> + 'static,
    >(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::not_undoable::<A, Run>(name, argument, run)
    }

    fn reversed_by<T: 'static + Clone, E: 'static, U: 'static>(
        this: saga::Command<T, E>,
        undo: impl FnOnce(T) -> saga::Command<U, E> + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::reversed_by::<U>(this, undo)
    }

    fn compensated_by<T: 'static + Clone, E: 'static, U: 'static>(
        this: saga::Command<T, E>,
        undo: impl FnOnce(T) -> saga::Command<U, E> + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::compensated_by::<U>(this, undo)
    }

    fn named<T: 'static, E: 'static>(
        this: saga::Command<T, E>,
        name: impl Into<String>,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::named(this, name)
    }

    fn outcome_unknown_if<T: 'static, E: 'static>(
        this: saga::Command<T, E>,
        is_unknown: impl Fn(&E) -> bool + 'static,
    ) -> saga::Command<T, E> {
        saga::Command::<T, E>::outcome_unknown_if(this, is_unknown)
    }

    fn map<T: 'static, E: 'static, U: 'static>(
        this: saga::Command<T, E>,
        convert: impl FnOnce(T) -> U + 'static,
    ) -> saga::Command<U, E> {
        saga::Command::<T, E>::map::<U>(this, convert)
    }

    fn map_err<T: 'static, E: 'static, F: 'static>(
        this: saga::Command<T, E>,
        convert: impl Fn(E) -> F + 'static,
    ) -> saga::Command<T, F> {
        saga::Command::<T, E>::map_err::<F>(this, convert)
    }

    fn traits<T, E>() {
        fn holds<T, E>()
        where
            saga::Command<T, E>: Unpin + Debug,
        {
        }
        holds::<T, E>();
    }
}

mod failure {
    use super::*;

    fn error<E>(this: &saga::Failure<E>) -> &saga::SagaError<E> {
        saga::Failure::<E>::error(this)
    }

    fn into_error<E>(this: saga::Failure<E>) -> saga::SagaError<E> {
        saga::Failure::<E>::into_error(this)
    }

    fn undo_errors<E>(this: &saga::Failure<E>) -> &[saga::UndoError<E>] {
        saga::Failure::<E>::undo_errors(this)
    }

    fn is_undo_refused<E>(this: &saga::Failure<E>) -> bool {
        saga::Failure::<E>::is_undo_refused(this)
    }

    fn traits<E: Send>() {
        fn holds<E: Send>()
        where
            saga::Failure<E>: Send,
        {
        }
        holds::<E>();
    }

    fn traits_2<E: Sync>() {
        fn holds<E: Sync>()
        where
            saga::Failure<E>: Sync,
        {
        }
        holds::<E>();
    }

    fn traits_3<E: Unpin>() {
        fn holds<E: Unpin>()
        where
            saga::Failure<E>: Unpin,
        {
        }
        holds::<E>();
    }

    fn traits_4<E: UnwindSafe>() {
        fn holds<E: UnwindSafe>()
        where
            saga::Failure<E>: UnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_5<E: RefUnwindSafe>() {
        fn holds<E: RefUnwindSafe>()
        where
            saga::Failure<E>: RefUnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_6<E: Clone>() {
        fn holds<E: Clone>()
        where
            saga::Failure<E>: Clone,
        {
        }
        holds::<E>();
    }

    fn traits_7<E: Debug>() {
        fn holds<E: Debug>()
        where
            saga::Failure<E>: Debug,
        {
        }
        holds::<E>();
    }

    fn traits_8<E: PartialEq>() {
        fn holds<E: PartialEq>()
        where
            saga::Failure<E>: PartialEq,
        {
        }
        holds::<E>();
    }

    fn traits_9<E: Eq>() {
        fn holds<E: Eq>()
        where
            saga::Failure<E>: Eq,
        {
        }
        holds::<E>();
    }

    fn traits_10<E: Display>() {
        fn holds<E: Display>()
        where
            saga::Failure<E>: Display,
        {
        }
        holds::<E>();
    }

    fn traits_11<E: Debug + Display>() {
        fn holds<E: Debug + Display>()
        where
            saga::Failure<E>: std::error::Error,
        {
        }
        holds::<E>();
    }
}

mod field_error {
    use super::*;

    fn field(this: &saga::FieldError) -> &str {
        saga::FieldError::field(this)
    }

    fn text(this: &saga::FieldError) -> &str {
        saga::FieldError::text(this)
    }

    fn traits()
    where
        saga::FieldError: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + PartialEq
            + Eq
            + Display
            + std::error::Error,
    {
    }
}

mod history {
    use super::*;

    fn steps(
        this: &saga::History,
    ) -> impl DoubleEndedIterator<Item = &saga::Step> + ExactSizeIterator {
        saga::History::steps(this)
    }

    fn get(this: &saga::History, index: usize) -> Option<&saga::Step> {
        saga::History::get(this, index)
    }

    fn is_done(this: &saga::History, name: &str) -> bool {
        saga::History::is_done(this, name)
    }

    fn traits()
    where
        saga::History: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

mod outcome {
    use super::*;

    fn variants<T, E>(this: saga::Outcome<T, E>) -> saga::Outcome<T, E> {
        match this {
            saga::Outcome::Done(a) => saga::Outcome::Done(identity::<T>(a)),
            saga::Outcome::Cancelled => saga::Outcome::Cancelled,
            saga::Outcome::Failed(a) => saga::Outcome::Failed(identity::<saga::Failure<E>>(a)),
            later => later,
        }
    }

    fn traits<T: Send, E: Send>() {
        fn holds<T: Send, E: Send>()
        where
            saga::Outcome<T, E>: Send,
        {
        }
        holds::<T, E>();
    }

    fn traits_2<T: Sync, E: Sync>() {
        fn holds<T: Sync, E: Sync>()
        where
            saga::Outcome<T, E>: Sync,
        {
        }
        holds::<T, E>();
    }

    fn traits_3<T: Unpin, E: Unpin>() {
        fn holds<T: Unpin, E: Unpin>()
        where
            saga::Outcome<T, E>: Unpin,
        {
        }
        holds::<T, E>();
    }

    fn traits_4<T: UnwindSafe, E: UnwindSafe>() {
        fn holds<T: UnwindSafe, E: UnwindSafe>()
        where
            saga::Outcome<T, E>: UnwindSafe,
        {
        }
        holds::<T, E>();
    }

    fn traits_5<T: RefUnwindSafe, E: RefUnwindSafe>() {
        fn holds<T: RefUnwindSafe, E: RefUnwindSafe>()
        where
            saga::Outcome<T, E>: RefUnwindSafe,
        {
        }
        holds::<T, E>();
    }

    fn traits_6<T: Clone, E: Clone>() {
        fn holds<T: Clone, E: Clone>()
        where
            saga::Outcome<T, E>: Clone,
        {
        }
        holds::<T, E>();
    }

    fn traits_7<T: Debug, E: Debug>() {
        fn holds<T: Debug, E: Debug>()
        where
            saga::Outcome<T, E>: Debug,
        {
        }
        holds::<T, E>();
    }

    fn traits_8<T: PartialEq, E: PartialEq>() {
        fn holds<T: PartialEq, E: PartialEq>()
        where
            saga::Outcome<T, E>: PartialEq,
        {
        }
        holds::<T, E>();
    }

    fn traits_9<T: Eq, E: Eq>() {
        fn holds<T: Eq, E: Eq>()
        where
            saga::Outcome<T, E>: Eq,
        {
        }
        holds::<T, E>();
    }
}

mod query {
    use super::*;

    fn new<
        T: 'static,
        E: 'static,
        A: 'static,
        Run: Future<Output = Result<Option<T>, E>> + 'static,
    >(
        name: impl Into<String>,
        argument: A,
        run: impl FnOnce(A) -> Run + 'static,
    ) -> saga::Query<Option<T>, E> {
        saga::Query::<Option<T>, E>::new::<A, Run>(name, argument, run)
    }

    fn or_error<T: 'static, E: 'static>(
        this: saga::Query<Option<T>, E>,
        error: E,
    ) -> saga::Query<T, E> {
        saga::Query::<Option<T>, E>::or_error(this, error)
    }

    fn or<T: 'static, E: 'static>(
        this: saga::Query<Option<T>, E>,
        default: T,
    ) -> saga::Query<T, E> {
        saga::Query::<Option<T>, E>::or(this, default)
    }

    fn or_default<T: 'static + Default, E: 'static>(
        this: saga::Query<Option<T>, E>,
    ) -> saga::Query<T, E> {
        saga::Query::<Option<T>, E>::or_default(this)
    }

    fn named<T: 'static, E: 'static>(
        this: saga::Query<T, E>,
        name: impl Into<String>,
    ) -> saga::Query<T, E> {
        saga::Query::<T, E>::named(this, name)
    }

    fn map_err<T: 'static, E: 'static, F: 'static>(
        this: saga::Query<T, E>,
        convert: impl Fn(E) -> F + 'static,
    ) -> saga::Query<T, F> {
        saga::Query::<T, E>::map_err::<F>(this, convert)
    }

    fn traits<T, E>() {
        fn holds<T, E>()
        where
            saga::Query<T, E>: Unpin + Debug,
        {
        }
        holds::<T, E>();
    }
}

mod report {
    use super::*;

    fn outcome<T, E>(this: &saga::Report<T, E>) -> &saga::Outcome<T, E> {
        saga::Report::<T, E>::outcome(this)
    }

    fn into_outcome<T, E>(this: saga::Report<T, E>) -> saga::Outcome<T, E> {
        saga::Report::<T, E>::into_outcome(this)
    }

    fn history<T, E>(this: &saga::Report<T, E>) -> &saga::History {
        saga::Report::<T, E>::history(this)
    }

    fn traits<T: Send, E: Send>() {
        fn holds<T: Send, E: Send>()
        where
            saga::Report<T, E>: Send,
        {
        }
        holds::<T, E>();
    }

    fn traits_2<T: Sync, E: Sync>() {
        fn holds<T: Sync, E: Sync>()
        where
            saga::Report<T, E>: Sync,
        {
        }
        holds::<T, E>();
    }

    fn traits_3<T: Unpin, E: Unpin>() {
        fn holds<T: Unpin, E: Unpin>()
        where
            saga::Report<T, E>: Unpin,
        {
        }
        holds::<T, E>();
    }

    fn traits_4<T: UnwindSafe, E: UnwindSafe>() {
        fn holds<T: UnwindSafe, E: UnwindSafe>()
        where
            saga::Report<T, E>: UnwindSafe,
        {
        }
        holds::<T, E>();
    }

    fn traits_5<T: RefUnwindSafe, E: RefUnwindSafe>() {
        fn holds<T: RefUnwindSafe, E: RefUnwindSafe>()
        where
            saga::Report<T, E>: RefUnwindSafe,
        {
        }
        holds::<T, E>();
    }

    fn traits_6<T: Clone, E: Clone>() {
        fn holds<T: Clone, E: Clone>()
        where
            saga::Report<T, E>: Clone,
        {
        }
        holds::<T, E>();
    }

    fn traits_7<T: Debug, E: Debug>() {
        fn holds<T: Debug, E: Debug>()
        where
            saga::Report<T, E>: Debug,
        {
        }
        holds::<T, E>();
    }

    fn traits_8<T: PartialEq, E: PartialEq>() {
        fn holds<T: PartialEq, E: PartialEq>()
        where
            saga::Report<T, E>: PartialEq,
        {
        }
        holds::<T, E>();
    }

    fn traits_9<T: Eq, E: Eq>() {
        fn holds<T: Eq, E: Eq>()
        where
            saga::Report<T, E>: Eq,
        {
        }
        holds::<T, E>();
    }
}

mod runner {
    use super::*;

    fn new<E>() -> saga::Runner<E> {
        saga::Runner::<E>::new()
    }

    fn clock<E>(this: saga::Runner<E>, now: impl Fn() -> Duration + 'static) -> saga::Runner<E> {
        saga::Runner::<E>::clock(this, now)
    }

    fn observe<E>(
        this: saga::Runner<E>,
        observer: impl Fn(&saga::StepEvent) + 'static,
    ) -> saga::Runner<E> {
        saga::Runner::<E>::observe(this, observer)
    }

    fn undo_if<E>(
        this: saga::Runner<E>,
        allowed: impl FnOnce(&saga::SagaError<E>, &saga::History) -> bool + 'static,
    ) -> saga::Runner<E> {
        saga::Runner::<E>::undo_if(this, allowed)
    }

    fn cancel_handle<E>(this: &saga::Runner<E>) -> saga::CancelHandle {
        saga::Runner::<E>::cancel_handle(this)
    }

    async fn run<E: Display, T, Program: Future<Output = saga::SagaResult<T, E>>>(
        this: saga::Runner<E>,
        program: impl FnOnce(saga::Saga<E>) -> Program,
    ) -> saga::Report<T, E> {
        saga::Runner::<E>::run::<T, Program>(this, program).await
    }

    fn traits<E>() {
        fn holds<E>()
        where
            saga::Runner<E>: Unpin + Default + Debug,
        {
        }
        holds::<E>();
    }
}

mod saga_itself {
    use super::*;

    async fn parallel<E, A, B>(
        this: &saga::Saga<E>,
        first: impl Future<Output = saga::SagaResult<A, E>>,
        second: impl Future<Output = saga::SagaResult<B, E>>,
    ) -> saga::SagaResult<(A, B), E> {
        saga::Saga::<E>::parallel::<A, B>(this, first, second).await
    }

    async fn parallel_all<E, T>(
        this: &saga::Saga<E>,
        branches: impl IntoIterator<Item = impl Future<Output = saga::SagaResult<T, E>>>,
    ) -> saga::SagaResult<Vec<T>, E> {
        saga::Saga::<E>::parallel_all::<T>(this, branches).await
    }

    async fn command<E: Display + 'static, T: 'static, F: Into<E> + 'static>(
        this: &saga::Saga<E>,
        command: saga::Command<T, F>,
    ) -> saga::SagaResult<T, E> {
        saga::Saga::<E>::command::<T, F>(this, command).await
    }

    async fn query<E: Display + 'static, T: 'static, F: Into<E> + 'static>(
        this: &saga::Saga<E>,
        query: saga::Query<T, F>,
    ) -> saga::SagaResult<T, E> {
        saga::Saga::<E>::query::<T, F>(this, query).await
    }

    fn validate<E>(this: &saga::Saga<E>, validation: saga::Validation) -> saga::SagaResult<(), E> {
        saga::Saga::<E>::validate(this, validation)
    }

    fn cancel<E>(this: &saga::Saga<E>) -> saga::SagaError<E> {
        saga::Saga::<E>::cancel(this)
    }

    fn refuse_cancel<E>(this: &saga::Saga<E>, error: impl Into<E>) {
        saga::Saga::<E>::refuse_cancel(this, error)
    }

    fn traits<E>() {
        fn holds<E>()
        where
            saga::Saga<E>: Unpin + Clone + Debug,
        {
        }
        holds::<E>();
    }
}

mod saga_error {
    use super::*;

    fn variants<E>(this: saga::SagaError<E>) -> saga::SagaError<E> {
        match this {
            saga::SagaError::Failed(a) => saga::SagaError::Failed(identity::<E>(a)),
            saga::SagaError::Invalid(a) => {
                saga::SagaError::Invalid(identity::<Vec<saga::FieldError>>(a))
            }
            saga::SagaError::Several(a) => {
                saga::SagaError::Several(identity::<Vec<saga::SagaError<E>>>(a))
            }
            saga::SagaError::Cancelled => saga::SagaError::Cancelled,
            later => later,
        }
    }

    fn errors<E>(this: &saga::SagaError<E>) -> impl Iterator<Item = &E> {
        saga::SagaError::<E>::errors(this)
    }

    fn field_errors<E>(this: &saga::SagaError<E>) -> impl Iterator<Item = &saga::FieldError> {
        saga::SagaError::<E>::field_errors(this)
    }

    fn traits<E: Send>() {
        fn holds<E: Send>()
        where
            saga::SagaError<E>: Send,
        {
        }
        holds::<E>();
    }

    fn traits_2<E: Sync>() {
        fn holds<E: Sync>()
        where
            saga::SagaError<E>: Sync,
        {
        }
        holds::<E>();
    }

    fn traits_3<E: Unpin>() {
        fn holds<E: Unpin>()
        where
            saga::SagaError<E>: Unpin,
        {
        }
        holds::<E>();
    }

    fn traits_4<E: UnwindSafe>() {
        fn holds<E: UnwindSafe>()
        where
            saga::SagaError<E>: UnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_5<E: RefUnwindSafe>() {
        fn holds<E: RefUnwindSafe>()
        where
            saga::SagaError<E>: RefUnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_6<E: Clone>() {
        fn holds<E: Clone>()
        where
            saga::SagaError<E>: Clone,
        {
        }
        holds::<E>();
    }

    fn traits_7<E: Debug>() {
        fn holds<E: Debug>()
        where
            saga::SagaError<E>: Debug,
        {
        }
        holds::<E>();
    }

    fn traits_8<E: PartialEq>() {
        fn holds<E: PartialEq>()
        where
            saga::SagaError<E>: PartialEq,
        {
        }
        holds::<E>();
    }

    fn traits_9<E: Eq>() {
        fn holds<E: Eq>()
        where
            saga::SagaError<E>: Eq,
        {
        }
        holds::<E>();
    }

    fn traits_10<E>() {
        fn holds<E>()
        where
            saga::SagaError<E>: From<E>,
        {
        }
        holds::<E>();
    }

    fn traits_11<E: Display>() {
        fn holds<E: Display>()
        where
            saga::SagaError<E>: Display,
        {
        }
        holds::<E>();
    }

    fn traits_12<E: Debug + Display>() {
        fn holds<E: Debug + Display>()
        where
            saga::SagaError<E>: std::error::Error,
        {
        }
        holds::<E>();
    }
}

fn saga_result<T, E>(alias: saga::SagaResult<T, E>) -> Result<T, saga::SagaError<E>> {
    alias
}

mod step {
    use super::*;

    fn index(this: &saga::Step) -> usize {
        saga::Step::index(this)
    }

    fn name(this: &saga::Step) -> &str {
        saga::Step::name(this)
    }

    fn kind(this: &saga::Step) -> saga::StepKind {
        saga::Step::kind(this)
    }

    fn status(this: &saga::Step) -> Option<saga::StepStatus> {
        saga::Step::status(this)
    }

    fn is_undoing(this: &saga::Step) -> bool {
        saga::Step::is_undoing(this)
    }

    fn error(this: &saga::Step) -> Option<&str> {
        saga::Step::error(this)
    }

    fn is_outcome_unknown(this: &saga::Step) -> bool {
        saga::Step::is_outcome_unknown(this)
    }

    fn duration(this: &saga::Step) -> Option<Duration> {
        saga::Step::duration(this)
    }

    fn undo_duration(this: &saga::Step) -> Option<Duration> {
        saga::Step::undo_duration(this)
    }

    fn traits()
    where
        saga::Step:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
    {
    }
}

mod step_event {
    use super::*;

    fn kind(this: &saga::StepEvent) -> saga::StepEventKind {
        saga::StepEvent::kind(this)
    }

    fn step(this: &saga::StepEvent) -> &saga::Step {
        saga::StepEvent::step(this)
    }

    fn history(this: &saga::StepEvent) -> &saga::History {
        saga::StepEvent::history(this)
    }

    fn traits()
    where
        saga::StepEvent:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
    {
    }
}

mod step_event_kind {
    use super::*;

    fn variants(this: saga::StepEventKind) -> saga::StepEventKind {
        match this {
            saga::StepEventKind::RunStarted => saga::StepEventKind::RunStarted,
            saga::StepEventKind::RunEnded => saga::StepEventKind::RunEnded,
            saga::StepEventKind::UndoStarted => saga::StepEventKind::UndoStarted,
            saga::StepEventKind::UndoEnded => saga::StepEventKind::UndoEnded,
            later => later,
        }
    }

    fn traits()
    where
        saga::StepEventKind: Send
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

mod step_kind {
    use super::*;

    fn variants(this: saga::StepKind) -> saga::StepKind {
        match this {
            saga::StepKind::Query => saga::StepKind::Query,
            saga::StepKind::Reversible => saga::StepKind::Reversible,
            saga::StepKind::Compensatable => saga::StepKind::Compensatable,
            saga::StepKind::NotUndoable => saga::StepKind::NotUndoable,
            later => later,
        }
    }

    fn traits()
    where
        saga::StepKind: Send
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

mod step_status {
    use super::*;

    fn variants(this: saga::StepStatus) -> saga::StepStatus {
        match this {
            saga::StepStatus::RunDone => saga::StepStatus::RunDone,
            saga::StepStatus::RunFailed => saga::StepStatus::RunFailed,
            saga::StepStatus::UndoDone => saga::StepStatus::UndoDone,
            saga::StepStatus::UndoFailed => saga::StepStatus::UndoFailed,
            later => later,
        }
    }

    fn traits()
    where
        saga::StepStatus: Send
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

mod undo_error {
    use super::*;

    fn step<E>(this: &saga::UndoError<E>) -> &saga::Step {
        saga::UndoError::<E>::step(this)
    }

    fn error<E>(this: &saga::UndoError<E>) -> &E {
        saga::UndoError::<E>::error(this)
    }

    fn traits<E: Send>() {
        fn holds<E: Send>()
        where
            saga::UndoError<E>: Send,
        {
        }
        holds::<E>();
    }

    fn traits_2<E: Sync>() {
        fn holds<E: Sync>()
        where
            saga::UndoError<E>: Sync,
        {
        }
        holds::<E>();
    }

    fn traits_3<E: Unpin>() {
        fn holds<E: Unpin>()
        where
            saga::UndoError<E>: Unpin,
        {
        }
        holds::<E>();
    }

    fn traits_4<E: UnwindSafe>() {
        fn holds<E: UnwindSafe>()
        where
            saga::UndoError<E>: UnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_5<E: RefUnwindSafe>() {
        fn holds<E: RefUnwindSafe>()
        where
            saga::UndoError<E>: RefUnwindSafe,
        {
        }
        holds::<E>();
    }

    fn traits_6<E: Clone>() {
        fn holds<E: Clone>()
        where
            saga::UndoError<E>: Clone,
        {
        }
        holds::<E>();
    }

    fn traits_7<E: Debug>() {
        fn holds<E: Debug>()
        where
            saga::UndoError<E>: Debug,
        {
        }
        holds::<E>();
    }

    fn traits_8<E: PartialEq>() {
        fn holds<E: PartialEq>()
        where
            saga::UndoError<E>: PartialEq,
        {
        }
        holds::<E>();
    }

    fn traits_9<E: Eq>() {
        fn holds<E: Eq>()
        where
            saga::UndoError<E>: Eq,
        {
        }
        holds::<E>();
    }

    fn traits_10<E: Display>() {
        fn holds<E: Display>()
        where
            saga::UndoError<E>: Display,
        {
        }
        holds::<E>();
    }

    fn traits_11<E: Debug + Display>() {
        fn holds<E: Debug + Display>()
        where
            saga::UndoError<E>: std::error::Error,
        {
        }
        holds::<E>();
    }
}

mod validation {
    use super::*;

    fn new() -> saga::Validation {
        saga::Validation::new()
    }

    fn check(
        this: saga::Validation,
        holds: bool,
        field: impl Into<String>,
        text: impl Into<String>,
    ) -> saga::Validation {
        saga::Validation::check(this, holds, field, text)
    }

    fn traits()
    where
        saga::Validation:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default,
    {
    }
}

mod steps {
    use super::*;

    fn new(client: ODataClient) -> saga::Steps {
        saga::Steps::new(client)
    }

    fn create<'a>(
        this: &saga::Steps,
        set: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> saga::Command<Key, Error> {
        saga::Steps::create(this, set, values)
    }

    fn update<'a>(
        this: &saga::Steps,
        set: &str,
        key: impl Into<Key>,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> saga::Command<(), Error> {
        saga::Steps::update(this, set, key, values)
    }

    fn delete(this: &saga::Steps, set: &str, key: impl Into<Key>) -> saga::Command<(), Error> {
        saga::Steps::delete(this, set, key)
    }

    fn call(this: &saga::Steps, operation: Operation) -> saga::Command<OperationResult, Error> {
        saga::Steps::call(this, operation)
    }

    fn commit_workflow(this: &saga::Steps) -> saga::Command<Committed, Error> {
        saga::Steps::commit_workflow(this)
    }

    fn query(this: &saga::Steps, name: &str, query: Query) -> saga::Query<Option<Page>, Error> {
        saga::Steps::query(this, name, query)
    }

    fn traits()
    where
        saga::Steps: Unpin + Clone + Debug,
    {
    }
}
