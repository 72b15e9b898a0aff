/** All that a session does with Delta tables, other than to read them. */
export { alterTable } from './alter.js';
export { changeRows, planRowChange, truncate } from './change-rows.js';
export { convertToDelta } from './convert.js';
export { createTable } from './create.js';
export { describeDetail, describeHistory, withCurrentEntry } from './describe.js';
export { planInsert } from './insert.js';
export { optimize } from './optimize.js';
export { save } from './save.js';
export { runWrite, writeNode } from './subject.js';
export { vacuum } from './vacuum.js';
export { cloneTable, restore } from './versions.js';
