import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const config = ts.getParsedCommandLineOfConfigFile('tests/typing/tsconfig.json', undefined, ts.sys);
const checked = config.fileNames.filter((name) => !name.endsWith('.d.ts'));
const DRAFT = resolve('tests/typing/draft.ts');
const draft = `import { SparkSession } from '../../src/index.js';
  const sales = SparkSession.builder().create().createDataFrame([{ store: 'Oslo', qty: 2 }]);
  const renamed = sales.withColumnRenamed('qty', 'cups');
  renamed.select(''); renamed.drop(''); renamed.groupBy(''); renamed.orderBy('');`;
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => config.options,
  getScriptFileNames: () => [...config.fileNames, DRAFT],
  getScriptVersion: () => '0',
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === DRAFT ? draft : readFileSync(name, 'utf8')),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

test.each(checked)('%s has the types that it expects', (name) => {
  const faults = service.getSemanticDiagnostics(name).map(({ file, start, messageText }) => {
    const { line } = file.getLineAndCharacterOfPosition(start);
    return `${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  expect(faults).toEqual([]);
});

test('an editor completes the names of columns', () => {
  for (const { index } of draft.matchAll(/''/g)) {
    const { entries } = service.getCompletionsAtPosition(DRAFT, index + 1, {});
    expect(
      entries
        .map(({ name }) => name)
        .filter(Boolean)
        .sort(),
    ).toEqual(['cups', 'store']);
  }
});
