import { SQLDialect } from '@codemirror/lang-sql';

export const SPARK_SQL = SQLDialect.define({
  keywords: `add all alter and anti as asc between by cache case cast create cross cube current
    database delete desc describe distinct div drop else end except exists explain extended filter
    first following for from full function functions group grouping having history if ilike in inner
    insert intersect interval into is join last lateral left like limit matched merge natural not
    nulls of offset on options or order outer over overwrite partition pivot preceding qualify range
    recursive replace right rlike rollup row rows select semi set sets show table tables tablesample
    temp temporary then unbounded union unpivot update use using values version view when where
    window with within`.replace(/\s+/g, ' '),
  types: `array bigint binary boolean date decimal double float int map smallint string struct
    timestamp timestamp_ntz tinyint variant`.replace(/\s+/g, ' '),
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: '`',
  caseInsensitiveIdentifiers: true,
});
