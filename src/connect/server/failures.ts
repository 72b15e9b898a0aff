/** A failure as the gRPC status from which a client builds its own exception. */
import { create, toBinary } from '@bufbuild/protobuf';
import { anyPack } from '@bufbuild/protobuf/wkt';
import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { SparkError } from '../../errors/spark-error.js';
import { ErrorInfoSchema } from '../protocol/generated/google/rpc/error_details_pb.js';
import { StatusSchema } from '../protocol/generated/google/rpc/status_pb.js';

/** A client refuses more than 8 kB of headers, and they hold the message twice, escaped. */
const MOST_HEADER_CHARACTERS = 400;

const ANALYSIS = 'org.apache.spark.sql.AnalysisException';
const ILLEGAL_ARGUMENT = 'java.lang.IllegalArgumentException';

/** Clients choose an exception by the names of Spark's classes. The first match here gives them. */
const CLASSES: readonly (readonly [conditions: RegExp, classes: readonly string[]])[] = [
  [/^PYTHON_EXCEPTION/, ['org.apache.spark.api.python.PythonException']],
  [
    /^(PARSE_(SYNTAX|EMPTY)|INVALID_(SQL_SYNTAX|IDENTIFIER|TYPED_LITERAL|SET_SYNTAX|NUMERIC_LITERAL|STATEMENT_OR_CLAUSE|ESC$)|UNCLOSED_BRACKETED|UNSUPPORTED_(DATATYPE|TYPED_LITERAL)|DATATYPE_MISSING_SIZE|INCOMPLETE_TYPE|DUPLICATE_(CLAUSES|KEY)|FAILED_TO_PARSE)/,
    ['org.apache.spark.sql.catalyst.parser.ParseException', ANALYSIS],
  ],
  [/^NOT_IMPLEMENTED/, ['java.lang.UnsupportedOperationException']],
  [/^CAST_INVALID_INPUT.* (DATE|TIME)/, ['java.time.DateTimeException']],
  [/^CAST_INVALID_INPUT.* BOOLEAN/, ['org.apache.spark.SparkRuntimeException']],
  [/^CAST_INVALID_INPUT/, ['java.lang.NumberFormatException', ILLEGAL_ARGUMENT]],
  [
    /^(CANNOT_PARSE_TIME|DATETIME_FIELD_OUT|INVALID_(FRACTION_OF_SECOND|TIMEZONE))/,
    ['java.time.DateTimeException'],
  ],
  [/^(\w*_(OVERFLOW|BY_ZERO)|NUMERIC_(VALUE_)?OUT_OF)/, ['java.lang.ArithmeticException']],
  [/^INVALID_(ARRAY_INDEX|BITMAP_POSITION)/, ['java.lang.ArrayIndexOutOfBoundsException']],
  [/^INCONSISTENT_BEHAVIOR_CROSS_VERSION/, ['org.apache.spark.SparkUpgradeException']],
  [/^SQL_CONF_NOT_FOUND/, ['org.apache.spark.SparkNoSuchElementException']],
  [
    /^(INVALID_(ARGUMENT|CONF_VALUE|FORMAT|URL|INTERVAL_FORMAT)|CONVERSION_INVALID|CANNOT_DECODE_URL|CODEC_NOT|ILLEGAL_DAY|CANNOT_PARSE_INTERVAL)/,
    [ILLEGAL_ARGUMENT],
  ],
  [
    /^(USER_RAISED|DUPLICATED_MAP_KEY|NULL_MAP_KEY|NOT_NULL_ASSERT|EXCEED_LIMIT_LENGTH|INVALID_(INDEX_OF_ZERO|VARIANT|UTF8|PARAMETER_VALUE)|COLLECTION_SIZE|MALFORMED_CHARACTER|VARIANT_)/,
    ['org.apache.spark.SparkRuntimeException'],
  ],
  [
    /^(INTERNAL_ERROR|OPERATION_CANCELED|INVALID_(HANDLE|CURSOR)|FAILED_|MALFORMED_|TASK_|UNABLE_TO_ACQUIRE|CONCURRENT_|DATA_SOURCE_NOT_FOUND|\w*_TOO_MANY_ROWS|RECURSION_|CONNECT)/,
    ['org.apache.spark.SparkException'],
  ],
];

export interface FailureReport {
  readonly message: string;
  readonly classes: readonly string[];
  readonly condition: string;
  readonly sqlState: string;
}

export function reportOf({ condition, sqlState, message }: SparkError): FailureReport {
  // Only a failed cast is told apart by its message, which names the type after the value.
  const target = condition === 'CAST_INVALID_INPUT' ? castTargetIn(message) : '';
  const subject = `${condition} ${target}`.trimEnd();
  const classes = CLASSES.find(([pattern]) => pattern.test(subject))?.[1] ?? [ANALYSIS];
  const isTraceback = condition === 'PYTHON_EXCEPTION';
  const text = isTraceback
    ? message.replace('[PYTHON_EXCEPTION] ', '')
    : message.replace(/$/m, ` SQLSTATE: ${sqlState}`);
  return { message: text, classes, condition, sqlState };
}

function castTargetIn(message: string): string {
  return /.*\b(?:to|valid) "?([A-Z]{3,})/.exec(message)?.[1] ?? '';
}

/** `keep` stores a report that is too long for the headers, and gives the id to fetch it by. */
export function statusOf(
  report: FailureReport,
  keep?: (report: FailureReport) => string,
): StatusObject {
  const { message, classes, condition, sqlState } = report;
  const details = Buffer.from(message.slice(0, MOST_HEADER_CHARACTERS)).toString();
  const errorId = details === message ? undefined : keep?.(report);
  const info = create(ErrorInfoSchema, {
    reason: classes[0],
    domain: 'org.apache.spark',
    metadata: {
      classes: JSON.stringify(classes),
      errorClass: condition,
      sqlState,
      ...(errorId && { errorId }),
    },
  });
  const code = status.INTERNAL;
  const whole = { code, message: details, details: [anyPack(ErrorInfoSchema, info)] };
  const metadata = new Metadata();
  const bytes = toBinary(StatusSchema, create(StatusSchema, whole));
  metadata.set('grpc-status-details-bin', Buffer.from(bytes));
  return { code, details, metadata };
}

export function invalidPlan(problem: string): SparkError {
  return new SparkError('CONNECT.INVALID_PLAN_INPUT', problem);
}

/** A part of a message that the protocol lets a client leave out, but that has no default. */
export function required<Part>(part: Part | undefined, name: string): Part {
  if (part === undefined) throw invalidPlan(`The request lacks ${name}.`);
  return part;
}
