/** The failure of a call, as a `SparkError`. */
import { type ServiceError, status } from '@grpc/grpc-js';
import { type Condition, sqlStateOf } from '../../../errors/conditions.js';
import { SparkError } from '../../../errors/spark-error.js';
import { decode } from '../../protocol/messages.js';
import type { Address } from './address.js';

/** The call may or may not have reached the server, and trying again may help. */
export const UNAVAILABLE = 'CONNECT.UNAVAILABLE';

/** The server says nothing useful of a request that it does not read. */
const HINTS: Partial<Record<status, string>> = {
  [status.UNKNOWN]: 'If the DataFrame is hundreds of calls long, cut it with localCheckpoint().',
  [status.RESOURCE_EXHAUSTED]: 'If createDataFrame was given many rows, put them in a file.',
};

type Facts = Partial<Readonly<Record<string, string>>>;

/** Spark's own failure. A newer Spark has conditions that Kindling does not know. */
class ReportedError extends SparkError {
  override readonly sqlState: string;

  constructor(condition: Condition, message: string, sqlState: string | undefined) {
    super(condition, message);
    this.sqlState = sqlState ?? sqlStateOf(condition) ?? sqlStateOf('CONNECT');
  }
}

/** gRPC's error is not kept as the cause, since its text and its headers may echo the token. */
export function failureOf(error: ServiceError, { target, token }: Address): SparkError {
  const said = error.details ?? error.message;
  const text = token === undefined ? said : said.replaceAll(token, '*****');
  const facts = factsOf(error);
  if (facts) {
    const condition = conditionOf(facts);
    const sqlState = condition === facts.errorClass ? facts.sqlState : undefined;
    return new ReportedError(condition, text.replace(`[${facts.errorClass}] `, ''), sqlState);
  }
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

/** A stream that a proxy cuts off ends as cancelled, or as reset. */
function isConnectionLost({ code, details }: ServiceError): boolean {
  const isReset = code === status.INTERNAL && details.includes('RST_STREAM');
  return code === status.UNAVAILABLE || code === status.CANCELLED || isReset;
}

function factsOf({ metadata }: ServiceError): Facts | undefined {
  const [bytes] = metadata?.get('grpc-status-details-bin') ?? [];
  if (!(bytes instanceof Uint8Array)) return undefined;
  const { details = [] } = decode('Status', bytes);
  const info = details.find(({ typeUrl }) => typeUrl?.endsWith('google.rpc.ErrorInfo'));
  return info?.bytes && decode('ErrorInfo', info.bytes).facts;
}

/** Where Spark has no stable name for a failure, it gets the one that it would have here. */
function conditionOf({ errorClass, classes = '' }: Facts): Condition {
  // The server calls it an internal error when a plan names a column that is not there.
  if (classes.includes('InvalidPlanInput')) return 'INVALID_QUERY';
  if (errorClass && !errorClass.startsWith('_LEGACY')) return errorClass as Condition;
  if (classes.includes('IllegalArgumentException')) return 'INVALID_ARGUMENT';
  return classes.includes('AnalysisException') ? 'INVALID_QUERY' : 'CONNECT.SERVER_FAILURE';
}
