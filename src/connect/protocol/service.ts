/** The calls of the service, their requests and responses, and the details of a failure. */
import type { Declarations } from './declaration.js';

/** Every request begins so. The number of `serverSession` differs from one to the next. */
const caller = { session: [1, 'string'], user: [2, 'User'] } as const;

export const SERVICE_NAME = 'spark.connect.SparkConnectService';

/** Each method's request and response. */
export const METHODS = {
  ExecutePlan: ['ExecuteRequest', 'ExecuteResponse'],
  ReattachExecute: ['ReattachRequest', 'ExecuteResponse'],
  ReleaseExecute: ['ReleaseRequest', 'Empty'],
  Interrupt: ['InterruptRequest', 'Empty'],
  AnalyzePlan: ['AnalyzeRequest', 'AnalyzeResponse'],
  Config: ['ConfigRequest', 'ConfigResponse'],
  ReleaseSession: ['EndRequest', 'Empty'],
} as const;

export const SERVICE = {
  User: { id: [1, 'string'] },
  Plan: { query: [1, 'Relation'], command: [2, 'Command'] },

  Command: {
    write: [2, 'Write'],
    createView: [3, 'NewView'],
    sql: [5, 'SqlCommand'],
    checkpoint: [14, 'Checkpoint'],
  },
  SqlCommand: { statement: [6, 'Relation'] },
  NewView: {
    query: [1, 'Relation'],
    name: [2, 'string'],
    global: [3, 'bool'],
    replace: [4, 'bool'],
  },
  Checkpoint: { query: [1, 'Relation'], local: [2, 'bool'], eager: [3, 'bool'] },
  Write: {
    query: [1, 'Relation'],
    format: [2, 'string'],
    path: [3, 'string'],
    table: [4, 'WrittenTable'],
    mode: [5, 'int32'],
    sortedBy: [6, 'string[]'],
    partitionedBy: [7, 'string[]'],
    buckets: [8, 'Buckets'],
    options: [9, 'string{}'],
  },
  WrittenTable: { name: [1, 'string'], method: [2, 'int32'] },
  Buckets: { columns: [1, 'string[]'], count: [2, 'int32'] },

  ExecuteRequest: {
    ...caller,
    plan: [3, 'Plan'],
    client: [4, 'string'],
    options: [5, 'ExecuteOption[]'],
    operation: [6, 'string'],
    serverSession: [8, 'string'],
  },
  ExecuteOption: { reattach: [1, 'Flag'] },
  Flag: { on: [1, 'bool'] },
  ExecuteResponse: {
    batch: [2, 'ArrowBatch'],
    sqlResult: [5, 'HeldRelation'],
    schema: [7, 'Type'],
    id: [13, 'string'],
    complete: [14, 'Empty'],
    progress: [18, 'Progress'],
    checkpoint: [19, 'CheckpointResult'],
  },
  ArrowBatch: { rowCount: [1, 'int64'], arrow: [2, 'bytes'] },
  HeldRelation: { relation: [1, 'Relation'] },
  CheckpointResult: { kept: [1, 'Text'] },
  Progress: { stages: [1, 'Stage[]'] },
  Stage: { tasks: [2, 'int64'], finishedTasks: [3, 'int64'] },

  ReattachRequest: {
    ...caller,
    operation: [3, 'string'],
    client: [4, 'string'],
    after: [5, 'string'],
    serverSession: [6, 'string'],
  },
  ReleaseRequest: {
    ...caller,
    operation: [3, 'string'],
    client: [4, 'string'],
    all: [5, 'Empty'],
    until: [6, 'Text'],
    serverSession: [7, 'string'],
  },
  InterruptRequest: {
    ...caller,
    client: [3, 'string'],
    scope: [4, 'int32'],
    operation: [6, 'string'],
    serverSession: [7, 'string'],
  },
  EndRequest: { ...caller, client: [3, 'string'] },

  AnalyzeRequest: {
    ...caller,
    client: [3, 'string'],
    schema: [4, 'Analysis'],
    explain: [5, 'Analysis'],
    inputFiles: [9, 'Analysis'],
    cache: [14, 'HeldRelation'],
    uncache: [15, 'HeldRelation'],
    serverSession: [17, 'string'],
  },
  Analysis: { plan: [1, 'Plan'], explainMode: [2, 'int32'] },
  AnalyzeResponse: { schema: [2, 'HeldType'], explain: [3, 'Text'], inputFiles: [7, 'Texts'] },
  HeldType: { type: [1, 'Type'] },
  Texts: { texts: [1, 'string[]'] },

  ConfigRequest: {
    ...caller,
    operation: [3, 'ConfigOperation'],
    client: [4, 'string'],
    serverSession: [8, 'string'],
  },
  ConfigOperation: { set: [1, 'Pairs'], get: [4, 'Texts'], unset: [6, 'Texts'] },
  Pairs: { pairs: [1, 'Pair[]'] },
  ConfigResponse: { pairs: [2, 'Pair[]'], serverSession: [4, 'string'] },

  Status: { details: [3, 'Detail[]'] },
  Detail: { typeUrl: [1, 'string'], bytes: [2, 'bytes'] },
  ErrorInfo: { facts: [3, 'string{}'] },
} as const satisfies Declarations;

export const SAVE_MODE = { append: 1, overwrite: 2, error: 3, ignore: 4 } as const;
export const SAVE_METHOD = { saveAsTable: 1, insertInto: 2 } as const;
export const EXPLAIN_MODE = { simple: 1, extended: 2, codegen: 3, cost: 4, formatted: 5 } as const;
export const INTERRUPT_SCOPE = { operation: 3 } as const;
