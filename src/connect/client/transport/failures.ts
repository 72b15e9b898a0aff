/** The failure of a call, as a `SparkError`. */
import { fromBinary } from '@bufbuild/protobuf';
import { anyUnpack } from '@bufbuild/protobuf/wkt';
import { type ServiceError, status } from '@grpc/grpc-js';
import { type Condition, sqlStateOf } from '../../../errors/conditions.js';
import { SparkError } from '../../../errors/spark-error.js';
import { withoutQuotedSecrets } from '../../../errors/statement-secrets.js';
import { ErrorInfoSchema } from '../../protocol/generated/google/rpc/error_details_pb.js';
import { StatusSchema } from '../../protocol/generated/google/rpc/status_pb.js';
import type { FetchErrorDetailsResponse } from '../../protocol/generated/spark/connect/base_pb.js';
import type { ClusterAddress } from './address.js';

/** The call may or may not have reached the server, and trying again may help. */
export const UNAVAILABLE = 'CONNECT.UNAVAILABLE';

/** The server says nothing useful of a request that it does not read. */
const HINTS: Partial<Record<status, string>> = {
  [status.UNKNOWN]: 'If the DataFrame is hundreds of calls long, cut it with localCheckpoint().',
  [status.RESOURCE_EXHAUSTED]: 'If createDataFrame was given many rows, put them in a file.',
};
const CONDITION_IN_TEXT = /^\[([A-Z][A-Z\d_.]*)\] /;
const STATE_IN_TEXT = /.* SQLSTATE: ([A-Z\d]{5})\b/s;

/** What the server says of one exception. */
interface Report {
  readonly message: string;
  /** The names of its Java class and of those that it extends. */
  readonly classes: string;
  readonly errorClass?: string;
  readonly sqlState?: string;
}

/** Asks the server for all that it knows of a failure. `undefined` if it does not answer. */
export type FetchDetails = (errorId: string) => Promise<FetchErrorDetailsResponse | undefined>;

/** Spark's own failure. A newer Spark has conditions that Kindling does not know. */
class ReportedError extends SparkError {
  override readonly sqlState: string;

  constructor(condition: string, text: string, sqlState: string | undefined, cause?: unknown) {
    super(condition as Condition, text, { cause });
    this.sqlState = sqlState || sqlStateOf(condition as Condition) || sqlStateOf('CONNECT');
  }
}

/**
 * Spark's messages quote the statement, passwords and all. gRPC's error is not kept as the cause,
 * since its text and its headers may echo those, and the token.
 */
export async function failureOfCall(
  error: ServiceError,
  { target, token }: ClusterAddress,
  fetchDetails: FetchDetails,
): Promise<SparkError> {
  const redacted = (text: string) =>
    withoutQuotedSecrets(token ? text.replaceAll(token, '*****') : text);
  const reports = await reportsOf(error, fetchDetails);
  const reported = reports.reduceRight<SparkError | undefined>(
    (cause, report) => errorOf({ ...report, message: redacted(report.message) }, cause),
    undefined,
  );
  if (reported) return reported;

  const text = redacted(error.details);
  if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
    const message = `Spark at ${target} refused the call. Check the token. ${text}`;
    return new SparkError('CONNECT.UNAUTHENTICATED', message);
  }
  if (isConnectionLost(error)) {
    return new SparkError(UNAVAILABLE, `There is no connection to Spark at ${target}. ${text}`);
  }
  const hint = HINTS[error.code] ?? '';
  const message = `The call to Spark at ${target} failed with ${status[error.code]}: ${text}. ${hint}`;
  return new SparkError('CONNECT.CALL_FAILED', message.trimEnd());
}

export function planTooLarge(): SparkError {
  const message = "The DataFrame's plan is too large to send. Cut it with localCheckpoint().";
  return new SparkError('CONNECT.CALL_FAILED', message);
}

/** A stream that a proxy cuts off ends as cancelled, or as reset. */
function isConnectionLost({ code, details }: ServiceError): boolean {
  const isReset = code === status.INTERNAL && details.includes('RST_STREAM');
  return code === status.UNAVAILABLE || code === status.CANCELLED || isReset;
}

/**
 * Spark's exception and then its causes, or none if the failure is not Spark's. A call's headers
 * hold little: the server cuts the message short, and leaves the condition out when its parameters
 * are long. The rest must be fetched. Failing that, the message itself starts with the condition.
 */
async function reportsOf(error: ServiceError, fetchDetails: FetchDetails): Promise<Report[]> {
  const facts = factsOf(error);
  const details = facts?.errorId ? await fetchDetails(facts.errorId) : undefined;
  const [whole, ...causes] = details ? chainOf(details) : [];
  const message = whole?.message ?? error.details;
  const sqlState = whole?.sqlState ?? facts?.sqlState ?? STATE_IN_TEXT.exec(message)?.[1];
  const written = sqlState && CONDITION_IN_TEXT.exec(message)?.[1];
  const errorClass = whole?.errorClass ?? facts?.errorClass ?? written;
  if (!facts && !errorClass) return [];
  return [{ message, classes: facts?.classes ?? '', errorClass, sqlState }, ...causes];
}

function factsOf({ metadata }: ServiceError): Partial<Record<string, string>> | undefined {
  const [bytes] = metadata.get('grpc-status-details-bin');
  if (!(bytes instanceof Uint8Array)) return undefined;
  try {
    const { details } = fromBinary(StatusSchema, bytes);
    return details.map((detail) => anyUnpack(detail, ErrorInfoSchema)).find(Boolean)?.metadata;
  } catch {
    // Damaged details must not hide the failure that they came with.
    return undefined;
  }
}

function chainOf({ errors, rootErrorIdx }: FetchErrorDetailsResponse): Report[] {
  const places = new Set([rootErrorIdx]);
  for (const at of places) if (at !== undefined) places.add(errors.at(at)?.causeIdx);
  return [...places]
    .flatMap((at) => (at === undefined ? [] : (errors.at(at) ?? [])))
    .map(({ message, errorTypeHierarchy, sparkThrowable }) => ({
      message,
      classes: errorTypeHierarchy.join(),
      errorClass: sparkThrowable?.errorClass,
      sqlState: sparkThrowable?.sqlState,
    }));
}

/**
 * Where Spark has no stable name for a failure, it gets the one that it would have here, and
 * Spark's own error becomes its cause.
 */
function errorOf(report: Report, cause: SparkError | undefined): SparkError {
  const { message, classes, errorClass, sqlState } = report;
  if (!errorClass) return new ReportedError(localConditionOf(classes), message, sqlState, cause);
  const text = message.replace(`[${errorClass}] `, '');
  const own = new ReportedError(errorClass, text, sqlState, cause);
  // The server calls it an internal error when a plan names a column that is not there.
  if (errorClass === 'INTERNAL_ERROR' && classes.includes('InvalidPlanInput')) {
    return new SparkError('INVALID_QUERY', text, { cause: own });
  }
  const isStable = !errorClass.startsWith('_LEGACY');
  return isStable ? own : new ReportedError(localConditionOf(classes), text, sqlState, own);
}

function localConditionOf(classes: string): Condition {
  if (classes.includes('IllegalArgumentException')) return 'INVALID_ARGUMENT';
  const isOfQuery = classes.includes('AnalysisException') || classes.includes('InvalidPlanInput');
  return isOfQuery ? 'INVALID_QUERY' : 'CONNECT.SERVER_FAILURE';
}
