/** The queries that describe a server's catalog, in the format of core/build/README.md. */

// The grammar's own names for types. The server says which type each stands for.
const SPELLINGS =
  "int, dec, decimal, float, char, nchar, national character, char varying, nchar varying, national character varying";

export const HELPERS = `
  CREATE FUNCTION pg_temp.qualified(space oid, name name) RETURNS text LANGUAGE sql
  RETURN CASE WHEN space = 'information_schema'::regnamespace THEN 'information_schema.' || name ELSE name::text END;

  CREATE FUNCTION pg_temp.type_name(id oid) RETURNS text LANGUAGE sql RETURN coalesce(
    (SELECT pg_temp.qualified(typnamespace, typname) || '[]' FROM pg_type WHERE typarray = id AND id <> 0),
    (SELECT pg_temp.qualified(typnamespace, typname) FROM pg_type WHERE oid = id));

  CREATE FUNCTION pg_temp.flag(holds boolean, word text) RETURNS text LANGUAGE sql RETURN CASE WHEN holds THEN word END;

  CREATE FUNCTION pg_temp.has_default_class(id oid, method name) RETURNS boolean LANGUAGE sql RETURN EXISTS (
    SELECT FROM pg_opclass c JOIN pg_am m ON m.oid = opcmethod WHERE opcdefault AND opcintype = id AND amname = method);

  CREATE FUNCTION pg_temp.in_btree_family(id oid) RETURNS boolean LANGUAGE sql RETURN EXISTS (
    SELECT FROM pg_amop o JOIN pg_am m ON m.oid = amopmethod WHERE amopopr = id AND amname = 'btree');

  CREATE FUNCTION pg_temp.volatility(id oid) RETURNS text LANGUAGE sql RETURN (
    SELECT CASE provolatile WHEN 's' THEN 'stable' WHEN 'v' THEN 'volatile' END FROM pg_proc WHERE oid = id);

  CREATE FUNCTION pg_temp.planning(p pg_proc) RETURNS text LANGUAGE sql RETURN pg_temp.volatility(p.oid) || CASE
    WHEN p.prolang = (SELECT oid FROM pg_language WHERE lanname = 'sql') AND NOT p.proretset
      AND coalesce(pg_get_function_sqlbody(p.oid), p.prosrc) !~* '\\mFROM\\M' THEN ' inlined' ELSE '' END;

  CREATE FUNCTION pg_temp.parameters(p pg_proc, outputs boolean) RETURNS text LANGUAGE sql RETURN (
    SELECT string_agg(concat(pg_temp.flag(mode = 'v', 'variadic '), nullif(name, '') || ': ', pg_temp.type_name(type),
                             pg_temp.flag(NOT outputs AND rank > p.pronargs - p.pronargdefaults, '?')), ', ' ORDER BY rank)
    FROM (SELECT type, mode, name, row_number() OVER (ORDER BY position) AS rank
          FROM unnest(coalesce(p.proallargtypes, p.proargtypes::oid[]), p.proargmodes, p.proargnames)
               WITH ORDINALITY AS a(type, mode, name, position)
          WHERE mode = 'b' OR coalesce(mode IN ('o', 't'), false) = outputs) AS chosen);`;

/** Which objects a query lists, and what more it says of them. */
export interface Scope {
  /** A condition on the object with this identifier in this system table. */
  has(table: string, id: string): string;
  /** Further attributes of the type `t`. */
  ofType: string[];
}

export const types = ({ has, ofType }: Scope): string => `
  SELECT pg_temp.qualified(typnamespace, typname), format_type(t.oid, NULL), typcategory::text, concat_ws(' ',
    pg_temp.flag(typispreferred, 'preferred'), pg_temp.flag(typtype = 'p', 'pseudo'), pg_temp.flag(typarray <> 0, 'array'),
    pg_temp.flag(pg_temp.has_default_class(t.oid, 'btree'), 'btree'), pg_temp.flag(pg_temp.has_default_class(t.oid, 'hash'), 'hash'),
    pg_temp.flag(typcollation <> 0, 'collatable'),
    pg_temp.flag(typtype = 'b' AND pg_temp.volatility(typinput) IS NOT NULL, 'stable-input'),
    pg_temp.flag(typtype = 'b' AND pg_temp.volatility(typoutput) IS NOT NULL, 'stable-output'),
    pg_temp.flag(typsubscript = 'array_subscript_handler'::regproc, 'element=' || pg_temp.type_name(typelem)),
    pg_temp.flag(typsubscript = 'raw_array_subscript_handler'::regproc, 'subscript=' || pg_temp.type_name(typelem)),
    (SELECT 'range=' || pg_temp.type_name(rngsubtype) FROM pg_range WHERE rngtypid = t.oid),
    (SELECT 'multirange=' || pg_temp.type_name(rngtypid) FROM pg_range WHERE rngmultitypid = t.oid),
    (SELECT 'aliases=' || string_agg(replace(alias, ' ', '_'), ',') FROM string_to_table('${SPELLINGS}', ', ') alias
     WHERE alias::regtype = t.oid),
    'domain=' || pg_temp.type_name(typbasetype),
    (SELECT CASE relkind WHEN 'v' THEN 'view' WHEN 'c' THEN 'composite' ELSE 'table' END FROM pg_class WHERE oid = typrelid)
    ${more(ofType)})
  FROM pg_type t WHERE ${has("pg_type", "t.oid")} AND NOT EXISTS (SELECT FROM pg_type e WHERE e.typarray = t.oid)
  ORDER BY typtype = 'c', 1`;

export const columns = ({ has }: Scope): string => `
  SELECT pg_temp.qualified(relnamespace, relname), string_agg(attname || ': ' || pg_temp.type_name(atttypid), ', ' ORDER BY attnum)
  FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
  WHERE reltype <> 0 AND ${has("pg_type", "reltype")} GROUP BY 1 ORDER BY 1`;

export const casts = ({ has }: Scope): string => `
  SELECT pg_temp.type_name(castsource), pg_temp.type_name(casttarget),
    CASE castcontext WHEN 'i' THEN 'implicit' WHEN 'a' THEN 'assignment' ELSE 'explicit' END,
    CASE castmethod WHEN 'f' THEN 'function' WHEN 'b' THEN 'binary' ELSE 'text' END, pg_temp.volatility(castfunc)
  FROM pg_cast WHERE ${has("pg_cast", "oid")} ORDER BY 1, 2`;

export const operators = ({ has }: Scope): string => `
  SELECT CASE oprkind WHEN 'l' THEN 'prefix' ELSE 'operator' END, oprname::text,
    concat_ws(', ', pg_temp.type_name(oprleft), pg_temp.type_name(oprright)), pg_temp.type_name(oprresult),
    concat_ws(' ', pg_temp.flag(NOT proisstrict, 'lax'),
      pg_temp.flag(pg_temp.in_btree_family(o.oid) OR pg_temp.in_btree_family(oprnegate), 'btree'),
      pg_temp.flag(oprcom = o.oid, 'commutative'), pg_temp.planning(p))
  FROM pg_operator o JOIN pg_proc p ON p.oid = oprcode WHERE ${has("pg_operator", "o.oid")} ORDER BY 2, 3`;

/** No SQL expression has the type `internal`, so a function that takes it cannot be called. */
export const functions = ({ has }: Scope): string => `
  SELECT CASE WHEN aggkind = 'o' THEN 'ordered-set' WHEN aggkind = 'h' THEN 'hypothetical' WHEN prokind = 'a' THEN 'aggregate'
              WHEN prokind = 'w' THEN 'window' WHEN prokind = 'p' THEN 'procedure' ELSE 'function' END,
    pg_temp.qualified(pronamespace, proname), coalesce(pg_temp.parameters(p, false), ''), pg_temp.type_name(prorettype),
    concat_ws(' ', pg_temp.flag(proretset, 'set'), pg_temp.flag(NOT proisstrict, 'lax'), 'direct=' || nullif(aggnumdirectargs, 0),
      pg_temp.planning(p)),
    coalesce(pg_temp.parameters(p, true), '')
  FROM pg_proc p LEFT JOIN pg_aggregate ON aggfnoid = p.oid
  WHERE ${has("pg_proc", "p.oid")} AND pronamespace <> pg_my_temp_schema() AND 'internal'::regtype <> ALL (proargtypes)
  ORDER BY 2, 3`;

export const methods = ({ has }: Scope): string => `
  SELECT amname::text, (
    SELECT string_agg(property, ' ' ORDER BY property)
    FROM unnest('{exclude,include,multi_col,order,unique}'::text[]) property WHERE pg_indexam_has_property(oid, 'can_' || property))
  FROM pg_am WHERE amtype = 'i' AND ${has("pg_am", "oid")} ORDER BY 1`;

/** The family and its operators matter only to exclusion constraints, which need one that is its own commutator. */
export const classes = ({ has }: Scope): string => `
  SELECT opcname::text, amname::text, pg_temp.type_name(opcintype), concat_ws(' ', pg_temp.flag(opcdefault, 'default'),
    pg_temp.flag(pg_indexam_has_property(m.oid, 'can_exclude'), nullif(concat_ws(' ', 'family=' || nullif(opfname, opcname), (
      SELECT 'excludes=' || string_agg(DISTINCT oprname::text COLLATE "C", ',' ORDER BY oprname::text COLLATE "C")
      FROM pg_amop JOIN pg_operator o ON o.oid = amopopr
      WHERE amopfamily = f.oid AND amoppurpose = 's' AND oprcom = o.oid AND (oprleft IN (opcintype, 'anyarray'::regtype) OR EXISTS (
        SELECT FROM pg_cast WHERE (castsource, casttarget, castmethod) = (opcintype, oprleft, 'b'))))), '')))
  FROM pg_opclass c JOIN pg_am m ON m.oid = opcmethod JOIN pg_opfamily f ON f.oid = opcfamily
  WHERE ${has("pg_opclass", "c.oid")} ORDER BY 2, 1`;

function more(attributes: string[]): string {
  return attributes.map((attribute) => `, ${attribute}`).join("");
}
