/** The part of the grammar of valid statements that has SQL/JSON, XML, CALL and SHOW, in the notation of `grammar.ts`. */

export const FORMS: Record<string, string> = {
  form: `SELECT «json» FROM t ¦ SELECT «jsonPath» FROM t ¦ SELECT «xml» FROM t ¦ SELECT z.* FROM t, «documentTable» ⟦AS⟧ z ¦
    CALL ⟦public.⟧f(⟦«int», ⟦b =>⟧ 2⟧) ¦
    SHOW ⟨ALL ¦ TIME ZONE ¦ TRANSACTION ISOLATION LEVEL ¦ SESSION AUTHORIZATION ¦ work_mem ¦ "DateStyle"⟩`,
  jsonValue: "⟨«int» ¦ j ¦ b ⟦FORMAT JSON⟧ ¦ b::bytea FORMAT JSON ENCODING UTF8⟩",
  jsonReturning: "⟦RETURNING ⟨jsonb ¦ text ⟦FORMAT JSON⟧⟩⟧",
  jsonNulls: "⟦⟨NULL ¦ ABSENT⟩ ON NULL⟧",
  jsonKeys: "⟦⟨WITH ¦ WITHOUT⟩ UNIQUE ⟦KEYS⟧⟧",
  json: `JSON_OBJECT(b ⟨: ¦ VALUE⟩ «jsonValue» ⟦, 'a' : 1⟧ «jsonNulls» «jsonKeys» «jsonReturning») ¦
    JSON_ARRAY(⟨«jsonValue…» «jsonNulls» ¦ SELECT a FROM t⟩ «jsonReturning») ¦ JSON(b «jsonKeys») ¦ JSON_SCALAR(«int») ¦
    JSON_SERIALIZE(b ⟦RETURNING bytea⟧) ¦
    ⟨JSON_OBJECTAGG(b : a «jsonKeys») ¦ JSON_ARRAYAGG(a ⟦ORDER BY «sort»⟧ «jsonNulls»)⟩ ⟦FILTER (WHERE «bool»)⟧ ⟦OVER ()⟧`,
  jsonSource: "⟨j ¦ b ⟦FORMAT JSON⟧⟩, '$.a' ⟦PASSING «jsonValue» AS m⟧",
  jsonWrapping:
    "⟦⟨WITH ⟦CONDITIONAL ¦ UNCONDITIONAL⟧ ¦ WITHOUT⟩ ⟦ARRAY⟧ WRAPPER ¦ ⟨KEEP ¦ OMIT⟩ QUOTES ⟦ON SCALAR STRING⟧⟧",
  jsonBehaviors: "⟦⟨NULL ¦ ERROR ¦ DEFAULT NULL⟩ ON EMPTY⟧ ⟦⟨NULL ¦ ERROR⟩ ON ERROR⟧",
  jsonPath: `JSON_VALUE(«jsonSource» ⟦RETURNING «simpleType»⟧ «jsonBehaviors») ¦ JSON_EXISTS(«jsonSource» ⟦⟨TRUE ¦ UNKNOWN⟩ ON ERROR⟧) ¦
    JSON_QUERY(«jsonSource» «jsonReturning» «jsonWrapping» ⟦EMPTY ⟦ARRAY ¦ OBJECT⟧ ON EMPTY⟧)`,
  xmlValue: "⟨xmlcomment(b) ¦ NULL⟩",
  xml: `XMLELEMENT(NAME m ⟦, XMLATTRIBUTES(a ⟦, «int» AS n⟧)⟧ ⟦, «int»⟧) ¦ XMLFOREST(a ⟦AS m⟧) ¦ XMLCONCAT(«xmlValue…») ¦
    XMLPARSE(⟨DOCUMENT ¦ CONTENT⟩ b ⟦⟨PRESERVE ¦ STRIP⟩ WHITESPACE⟧) ¦ XMLPI(NAME m ⟦, b⟧) ¦ «xmlValue» IS ⟦NOT⟧ DOCUMENT ¦
    XMLROOT(«xmlValue», VERSION ⟨b ¦ NO VALUE⟩ ⟦, STANDALONE ⟨YES ¦ NO ⟦VALUE⟧⟩⟧) ¦
    XMLSERIALIZE(CONTENT «xmlValue» AS text ⟦⟦NO⟧ INDENT⟧) ¦ XMLEXISTS(b PASSING ⟦BY REF⟧ «xmlValue» ⟦BY VALUE⟧)`,
  documentTable: `JSON_TABLE(j, '$' ⟦AS root⟧ COLUMNS (⟨m FOR ORDINALITY ¦ m int EXISTS ¦ m «simpleType» ⟦PATH '$'⟧ «jsonWrapping» «jsonBehaviors»⟩
      ⟦, NESTED ⟦PATH⟧ '$' ⟦AS deeper⟧ COLUMNS (n text)⟧) ⟦ERROR ON ERROR⟧) ¦
    XMLTABLE(⟦XMLNAMESPACES(⟨b AS m ¦ DEFAULT b⟩),⟧ b PASSING «xmlValue»
      COLUMNS ⟦m FOR ORDINALITY,⟧ n «simpleType» ⟦PATH b⟧ ⟦DEFAULT NULL⟧ ⟦NOT NULL⟧)`,
};
