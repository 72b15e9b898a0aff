import type { IToken } from 'chevrotain';
import { setting, type Settings } from '../settings/settings.js';

const RESERVED = new Set(
  `ALL AND ANY AS AUTHORIZATION BOTH CALL CASE CAST CHECK COLLATE COLLATION COLUMN CONSTRAINT CREATE
  CROSS CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER DISTINCT ELSE END ESCAPE EXCEPT
  EXECUTE FALSE FETCH FILTER FOR FOREIGN FROM FULL GRANT GROUP HAVING IN INNER INTERSECT INTO IS
  JOIN LATERAL LEADING LEFT NATURAL NOT NULL OFFSET ON ONLY OR ORDER OUTER OVERLAPS PRIMARY
  RECURSIVE REFERENCES RIGHT SELECT SESSION_USER SOME SQL TABLE THEN TIME TO TRAILING UNION UNIQUE
  UNKNOWN USER USING WHEN WHERE WITH WITHIN`.split(/\s+/),
);

/** Whether a word cannot be a name. Only `enforceReservedKeywords` reserves any. */
export function isReserved({ image }: Pick<IToken, 'image'>, settings: Settings): boolean {
  return (
    settings.ansi &&
    setting(settings, 'spark.sql.ansi.enforceReservedKeywords') &&
    RESERVED.has(image.toUpperCase())
  );
}

/** The reserved words that name functions all the same. */
export function isReservedFunction({ image }: IToken): boolean {
  return /^(left|right|filter|current_(date|time|timestamp|user)|(session_)?user)$/i.test(image);
}
