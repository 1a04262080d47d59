//! The forms that recent versions of PostgreSQL added to its grammar, and that an older version's lacks.

/// Unlike a [`Feature`](super::grammar::Feature), it holds in every grammar that does not say otherwise.
#[derive(Clone, Copy)]
pub enum Addition {
    Merge,
    /// `1a` is an error, and not `1 AS a`.
    NumberJunk,
    /// UNIQUE NULLS NOT DISTINCT
    UniqueNulls,
    /// ON DELETE SET NULL (column)
    KeyActionColumns,
    /// A publication's lists of columns, and its WHERE.
    RowFilters,
    SetAccessMethod,
    UnloggedSequences,
    /// A view's option.
    SecurityInvoker,
    /// `0x1F`, `1_000`
    NumberForms,
    /// A subquery in FROM needs no alias.
    UnnamedSubqueries,
    /// JSON_OBJECT, JSON_ARRAY, their aggregates, and IS JSON.
    JsonConstructors,
    SystemUser,
    XmlIndent,
    UnnamedStatistics,
    /// STORAGE in a column's definition, and SET STORAGE DEFAULT.
    ColumnStorage,
    /// JSON_VALUE, JSON_QUERY, JSON_EXISTS, JSON_TABLE, JSON(), JSON_SCALAR and JSON_SERIALIZE.
    JsonQueries,
    MergeReturning,
    /// WHEN NOT MATCHED BY SOURCE, or BY TARGET.
    MergeSides,
    AtLocal,
    /// `E'\v'`
    VerticalTab,
    SetExpression,
    /// DEFAULT after SET STATISTICS and SET ACCESS METHOD.
    DefaultSettings,
    /// ALTER DOMAIN … ADD NOT NULL
    DomainNotNull,
    /// ALTER TYPE … DROP VALUE is read, and then refused.
    DropValue,
    /// RETURNING WITH (OLD AS o)
    ReturningAliases,
    /// A generated column that is not STORED.
    VirtualColumns,
    /// NOT ENFORCED
    Enforcement,
    /// NOT NULL as a table's constraint, and its inheritance.
    NotNullConstraints,
    /// WITHOUT OVERLAPS and PERIOD.
    TemporalKeys,
    /// IGNORE NULLS
    NullTreatment,
    /// ON CONFLICT DO SELECT
    ConflictSelect,
    Repack,
    WaitFor,
}

impl Addition {
    /// The addition that made a word a keyword. Without it the word is a mere name, so no production can ask for it.
    pub(super) fn of_keyword(word: &str) -> Option<Addition> {
        Some(match word {
            "merge" | "matched" => Addition::Merge,
            "json" | "json_array" | "json_arrayagg" | "json_object" | "json_objectagg" | "format" => {
                Addition::JsonConstructors
            }
            "system_user" => Addition::SystemUser,
            "json_exists" | "json_query" | "json_scalar" | "json_serialize" | "json_table" | "json_value" => {
                Addition::JsonQueries
            }
            "merge_action" => Addition::MergeReturning,
            "virtual" => Addition::VirtualColumns,
            "enforced" => Addition::Enforcement,
            "period" => Addition::TemporalKeys,
            "ignore" | "respect" => Addition::NullTreatment,
            "repack" => Addition::Repack,
            "wait" => Addition::WaitFor,
            _ => return None,
        })
    }
}
