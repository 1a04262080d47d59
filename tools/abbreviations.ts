/** The query for the server's default time zone abbreviations. `pg_timezone_abbrevs` would not say which follow a zone. */
export const abbreviations = {
  heading: "abbreviation\tseconds east of UTC, or the zone that it follows\tattributes",
  query: `
    SELECT parts[1], parts[2], CASE WHEN parts[3] = 'D' THEN 'daylight' END
    FROM pg_config, regexp_matches(pg_read_file(setting || '/timezonesets/Default'), '^(\\w+) +(\\S+) *(D?)', 'gn') parts
    WHERE name = 'SHAREDIR' ORDER BY parts[1] COLLATE "C"`,
};
