import type { BuiltInCall } from '../logical/expression.js';
import { boundCall, type CallParts, describeCall } from './bind.js';
import type { BoundCall, CallSite } from './declaration.js';
import { constantOf } from './evaluate.js';

/** What a declaration's hooks see of a call that is being resolved. */
export function callSiteOf(call: CallParts): CallSite {
  return describeCall(call, constantOf);
}

/** What a declaration's `bind` sees of a call that is about to run. */
export function boundCallOf(call: BuiltInCall): BoundCall {
  return boundCall(call, constantOf);
}
