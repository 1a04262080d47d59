//! The switches of the shared walk: where it goes one of two ways, with no rule of a system's own to run.

use crate::catalog::TypeId;

pub struct Policy {
    /// An output column that is still untyped becomes text.
    pub outputs_become_text: bool,
    /// Untyped outputs stay untyped until UNION or INSERT … SELECT gives them a type.
    pub defers_untyped_outputs: bool,
    /// The constant items of an IN list are brought to one type and compared as an array.
    pub in_list_as_array: bool,
    /// CASE considers its ELSE before its THENs.
    pub else_first: bool,
    /// Two row constructors are compared field by field.
    pub compares_rows_by_field: bool,
    /// `type(x)` may be a cast, `f(row)` a field and `row.f` a call.
    pub functional_notation: bool,
    /// Tables have `ctid`, `xmin` and the like.
    pub system_columns: bool,
    /// A select item, or HAVING, may use the alias of an item before it.
    pub lateral_aliases: bool,
    /// `column.field` needs no parentheses.
    pub bare_field_access: bool,
    /// Grouping by a table's primary key lets its other columns be used.
    pub groups_by_primary_key: bool,
    /// Every index, constraint and trigger is known, and is checked as PostgreSQL does. Otherwise only constraints' types are.
    pub checks_attachments: bool,
    /// NOT NULL is a constraint with a name.
    pub names_not_null: bool,
    /// A write to a simple view goes to the table under it. Otherwise, what it does is not modelled.
    pub writes_through_views: bool,
    /// The SQL/JSON and XML forms that the grammar reads are typed. Otherwise they are not modelled.
    pub xml_and_json: bool,
    /// SET follows any time zone. Otherwise it follows only UTC, and another zone is not modelled.
    pub follows_time_zones: bool,
    /// A savepoint that does not exist, one outside a transaction, and a label that is not yet committed, are errors.
    pub checks_transactions: bool,
    /// A label that is added in the transaction that creates its enum can be used at once.
    pub frees_labels_of_new_enums: bool,
    /// Columns and domains keep their collations, and two that meet may clash. Otherwise only written ones can.
    pub derives_collations: bool,
    /// CREATE OR REPLACE VIEW may not change a column's collation.
    pub guards_view_collations: bool,
    /// A JSON constructor's RETURNING refuses a pseudo-type, and converts as on assignment and not as a written cast does.
    pub guards_json_returning: bool,
    /// IS JSON takes a domain over a type that it takes.
    pub tests_json_in_domains: bool,
    /// RETURNING sees the row as `old` and as `new`.
    pub returns_old_and_new: bool,
    /// An aggregate's INITCOND must be a value of its state, and a strict function may need one.
    pub checks_initial_states: bool,
    /// A view depends on the fields that it takes from a function in FROM.
    pub holds_function_fields: bool,
    /// COPY TO takes a materialized view.
    pub copies_materialized_views: bool,
    /// MERGE may write to a view.
    pub merges_into_views: bool,
    /// MERGE may define a WITH query.
    pub merges_in_with: bool,
    /// A partitioned table may have an exclusion constraint.
    pub excludes_in_partitions: bool,
    /// A partition shares its parent's identity columns.
    pub partitions_share_identity: bool,
    /// The scale of a `numeric` may be negative, or greater than its precision.
    pub free_numeric_scale: bool,
    /// A column that is just TRUE or FALSE is called `bool`.
    pub names_booleans: bool,
    /// A generated column keeps the columns that it reads from being dropped. Otherwise it goes with them.
    pub generated_columns_restrict: bool,
    /// JOIN … USING resolves its `=` before the common type of the two columns.
    pub using_compares_first: bool,
    /// A window's keys may call set-returning functions.
    pub sets_in_windows: bool,
    /// A subquery may use an expression that the outer query groups by, and not only a column.
    pub groups_in_subqueries: bool,
    /// The catalog has volatilities and operator classes, and definitions are held to them.
    pub knows_volatility: bool,
    /// In PL/pgSQL, %TYPE applies to a row too, `[]` may follow it, and its errors name what is missing.
    pub copies_any_type: bool,
    /// GET DIAGNOSTICS has PG_ROUTINE_OID.
    pub tells_routine_oid: bool,
    /// An index is defined with only the system's schema on the search path, which the bodies of its functions feel.
    pub indexes_without_path: bool,
    /// The planner knows that some expressions are never NULL, and folds the tests of that.
    pub folds_null_tests: bool,
    /// XMLELEMENT and XMLFOREST count as stable, since they print values.
    pub xml_prints_stably: bool,
    /// A child's column is generated if and only if its parent's is, and may have an expression of its own.
    pub children_share_generation: bool,
    /// SET EXPRESSION is allowed on a virtual column of a table that has checks.
    pub rechecks_virtual_columns: bool,
    /// ATTACH and DETACH PARTITION refuse a plain table as the wrong kind of relation, like a view.
    pub attaches_by_kind: bool,
    /// The type of the column that WITH ORDINALITY adds.
    pub ordinality: TypeId,
    /// Types are defined before any other statement, wherever the script declares them.
    pub declares_types_first: bool,
    /// Types carry nullability, and reports show it.
    pub nullability: bool,
}

impl Policy {
    pub const POSTGRES: Policy = Policy {
        outputs_become_text: true,
        defers_untyped_outputs: true,
        in_list_as_array: true,
        else_first: true,
        compares_rows_by_field: true,
        functional_notation: true,
        system_columns: true,
        lateral_aliases: false,
        bare_field_access: false,
        groups_by_primary_key: true,
        checks_attachments: true,
        names_not_null: true,
        writes_through_views: true,
        xml_and_json: true,
        follows_time_zones: true,
        checks_transactions: true,
        frees_labels_of_new_enums: true,
        derives_collations: true,
        guards_view_collations: true,
        guards_json_returning: true,
        tests_json_in_domains: true,
        returns_old_and_new: true,
        checks_initial_states: true,
        holds_function_fields: true,
        copies_materialized_views: true,
        merges_into_views: true,
        merges_in_with: true,
        excludes_in_partitions: true,
        partitions_share_identity: true,
        free_numeric_scale: true,
        names_booleans: false,
        generated_columns_restrict: true,
        using_compares_first: true,
        sets_in_windows: false,
        copies_any_type: true,
        tells_routine_oid: true,
        groups_in_subqueries: true,
        knows_volatility: true,
        indexes_without_path: true,
        folds_null_tests: true,
        xml_prints_stably: true,
        children_share_generation: true,
        rechecks_virtual_columns: true,
        attaches_by_kind: true,
        ordinality: TypeId::INT8,
        declares_types_first: false,
        nullability: false,
    };
}
