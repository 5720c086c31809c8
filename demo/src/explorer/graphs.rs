//! Makes graphs from schemas.

use leptos_dataset_ui::{Field, prelude::*};

/// A list stays readable, and a real service's record can have hundreds of fields.
const LIST_COLUMNS: usize = 7;

fn shown(schema: &EntitySchema) -> impl Iterator<Item = &Field> {
    schema.fields().filter(|field| !schema.is_technical(field))
}

/// The title first, since the first column is the link.
pub async fn for_list(client: ODataClient, set: &str) -> Result<Graph, DataError> {
    let schema = client.schema(set).await?;
    let is_title = |field: &&Field| schema.title_field() == Some(field);
    let is_brief = |field: &&Field| {
        !matches!(
            field.kind(),
            FieldKind::Collection
                | FieldKind::MultilineText
                | FieldKind::Password
                | FieldKind::Unsupported
        )
    };
    let fields =
        schema.title_field().into_iter().chain(shown(&schema).filter(|field| !is_title(field)));
    Ok(Graph::new(set).properties(fields.filter(is_brief).take(LIST_COLUMNS).map(Field::name)))
}

/// The graph, and its paths with the collections last.
pub async fn for_form(client: ODataClient, set: &str) -> Result<(Graph, Vec<String>), DataError> {
    let schema = client.schema(set).await?;
    let (collections, fields): (Vec<_>, Vec<_>) =
        shown(&schema).partition(|field| field.kind() == FieldKind::Collection);
    let mut paths: Vec<_> = fields.iter().map(|field| field.name().to_owned()).collect();
    let mut graph = Graph::new(set).properties(&paths);
    for collection in collections {
        let rows = client.schema(collection.target().unwrap_or_default()).await?;
        // The reference back to this record is the grid's to fill in.
        let columns = shown(&rows)
            .filter(|field| field.kind() != FieldKind::Collection && field.target() != Some(set));
        graph = graph.collection(collection.name(), |row| row.properties(columns.map(Field::name)));
        paths.push(collection.name().into());
    }
    Ok((graph, paths))
}
