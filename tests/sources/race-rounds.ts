/**
 * Rounds of writers and readers on one folder. Each call to the storage may be slow, fail, lose its
 * answer, abort its write or be its writer's last, as a seeded generator chooses. Some writers are
 * processes of their own, and are killed. A model of the folder judges all that is seen.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { Files } from '../../src/storage/files.js';

const ROUNDS_PER_FOLDER = 8;
const ROUNDS_PER_PROCESS = 20;
const PARTITIONS = [0, 1, 2];
const CALLS = [
  'status',
  'list',
  'readAll',
  'create',
  'createIfAbsent',
  'remove',
  'removeFiles',
  'rename',
];
const FAULTS = ['none', 'none', 'kill', 'kill', 'abort', 'refuse', 'lose answer'];
/** All but these would be a wrong reason to fail. */
const EXCUSES = /^(FAILED_READ_FILE|PATH_NOT_FOUND|CONCURRENT_QUERY)/;

function generator(seed) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (count) => Math.floor(next() * count);
  return { below, among: (items) => items[below(items.length)] };
}

/** A state is the sorted rows, each as `partition:write`. */
function after(state, { id, kind, partitions }) {
  const isKept = (row) =>
    kind === 'append' || (kind === 'dynamic' && !partitions.includes(Number(row[0])));
  return [...state.filter(isKept), ...partitions.map((k) => `${k}:${id}`)].sort();
}

/** The states after the writes in any order, where those that are `optional` may be left out. */
function outcomes(state, writes, isOptional) {
  const own = writes.every(isOptional) ? [state] : [];
  const rest = (write) => writes.filter((other) => other !== write);
  return [
    ...own,
    ...writes.flatMap((write) => outcomes(after(state, write), rest(write), isOptional)),
  ];
}

function startWrite(spark, folder, { id, kind, partitions }, signal) {
  return spark
    .sql(`SELECT ${id} AS id, explode(array(${partitions})) AS k`)
    .write.mode(kind === 'append' ? 'append' : 'overwrite')
    .option('partitionOverwriteMode', kind === 'dynamic' ? 'dynamic' : 'static')
    .partitionBy('k')
    .csv(folder, { signal });
}

/** Passes each call to the storage through the actor whose call it is. */
function intercept(actors, isRemote) {
  for (const name of CALLS) {
    const real = Files.prototype[name];
    vi.spyOn(Files.prototype, name).mockImplementation(async function (...given) {
      const actor = actors.getStore();
      const call = async (...some) => {
        if (!actor) return real.apply(this, some);
        if (actor.random.below(4) === 0) await sleep(actor.random.below(6));
        const fault = actor.callsLeft-- === 0 ? actor.fault : 'none';
        if (fault === 'kill') actor.die();
        if (actor.isDead) await new Promise(() => undefined);
        if (fault === 'abort') actor.controller.abort();
        if (fault === 'refuse') throw new Error('the storage failed');
        const result = real.apply(this, some);
        actor.pending.push(result);
        await result;
        if (fault === 'lose answer' && isRemote) throw new Error('the answer was lost');
        return result;
      };
      // A fault may come between any two files.
      if (name === 'rename') for (const move of given) await call(move);
      else if (name === 'removeFiles') for (const path of given[0]) await call([path]);
      else return call(...given);
    });
  }
}

export async function raceRounds({ rounds, seed, newFolder, settings = {}, library }) {
  const random = generator(seed);
  const actors = new AsyncLocalStorage();
  const newSession = () => SparkSession.builder().config(settings).create();
  const newActor = (more) => ({ random: generator(random.below(2 ** 30)), pending: [], ...more });
  const tally = { resolved: 0, rejected: 0, killed: 0, reads: 0, refusedReads: 0 };
  intercept(actors, 'spark.hadoop.fs.s3a.endpoint' in settings);
  // Writers wait two seconds for a dead rival. A fast clock also makes them give up on live ones.
  const [now, start] = [Date.now, Date.now()];
  vi.spyOn(Date, 'now').mockImplementation(() => start + (now() - start) * 10);

  async function inThisProcess(folder, write) {
    const controller = new AbortController();
    const actor = newActor({
      controller,
      fault: random.among(FAULTS),
      callsLeft: random.below(45),
    });
    const died = new Promise(
      (resolve) => (actor.die = () => ((actor.isDead = true), resolve('killed'))),
    );
    const ended = actors
      .run(actor, () => startWrite(newSession(), folder, write, controller.signal))
      .then(
        () => 'resolved',
        (error) => {
          expect(error.condition).toMatch(
            /^(CONCURRENT_QUERY|OPERATION_CANCELED|TASK_WRITE_FAILED)$/,
          );
          return error.message.includes('full effect or none') ? 'killed' : 'rejected';
        },
      );
    const outcome = await Promise.race([ended, died]);
    await Promise.allSettled(actor.pending);
    return outcome;
  }

  async function inOwnProcess(folder, write) {
    const program = `
      const [library, settings, scratch, folder, write] = JSON.parse(process.argv[1]);
      const spark = (await import(library)).SparkSession.builder().config(settings).create();
      const startWrite = ${startWrite};
      await startWrite(spark, scratch, write);
      process.send('ready');
      process.send(await startWrite(spark, folder, write).then(() => 'resolved', () => 'rejected'));`;
    const given = JSON.stringify([library, settings, newFolder(), folder, write]);
    const stdio = ['ignore', 'inherit', 'inherit', 'ipc'];
    const child = spawn(process.execPath, ['--input-type=module', '-e', program, given], { stdio });
    const [closed, delay] = [once(child, 'close'), random.below(60)];
    await once(child, 'message');
    let outcome = 'killed';
    child.on('message', (told) => (outcome = told));
    const finish = async () => {
      await sleep(delay);
      child.kill('SIGKILL');
      await closed;
      // A request that had left the process may still be arriving.
      await sleep(100);
      return outcome;
    };
    return { outcome: finish() };
  }

  async function read(folder, spelling = '') {
    const reader = newSession().read.schema('id INT, k INT').option('basePath', folder);
    const rows = await reader.csv(folder + spelling).collect();
    return rows.map(({ id, k }) => `${k}:${id}`).sort();
  }

  let [folder, state, id] = [undefined, [], 0];
  for (let round = 0; round < rounds; round++) {
    if (round % ROUNDS_PER_FOLDER === 0) [folder, state] = [newFolder(), []];
    const writes = Array.from({ length: 1 + random.below(3) }, () => ({
      id: ++id,
      kind: random.among(['append', 'append', 'dynamic', 'overwrite']),
      partitions: random.among([PARTITIONS, [0, 1], [1, 2], [0, 2]]),
    }));
    const child =
      round % ROUNDS_PER_PROCESS === 1 ? await inOwnProcess(folder, writes[0]) : undefined;
    let isWriting = true;
    const seen = [];
    const readers = [newActor(), newActor()].map((actor) =>
      actors.run(actor, async () => {
        while (isWriting) {
          const spelling = actor.random.among([
            '',
            '',
            '/k=*',
            '/k=1',
            '/*/part-*',
            '/{k=0,k=1,k=2}',
          ]);
          await read(folder, spelling).then(
            (rows) => seen.push({ spelling, rows }),
            (error) => (
              expect(error.condition, error.message).toMatch(EXCUSES),
              tally.refusedReads++
            ),
          );
        }
      }),
    );
    const told = await Promise.all(
      writes.map((write, at) => (at === 0 && child ? child.outcome : inThisProcess(folder, write))),
    ).finally(() => (isWriting = false));
    await Promise.all(readers);

    const story = JSON.stringify({ seed, round, state, writes, told });
    const toldOf = (write) => told[writes.indexOf(write)];
    const counting = writes.filter((write) => toldOf(write) !== 'rejected');
    const passing = outcomes(state, counting, () => true);
    for (const { spelling, rows } of seen) {
      const shown = passing.map((each) =>
        each.filter((row) => spelling !== '/k=1' || row[0] === '1'),
      );
      expect(shown, `${spelling} in ${story}`).toContainEqual(rows);
    }
    const final = await read(folder).catch(
      (error) => (expect(error.condition).toBe('PATH_NOT_FOUND'), []),
    );
    expect(
      outcomes(state, counting, (write) => toldOf(write) === 'killed'),
      story,
    ).toContainEqual(final);
    state = final;
    for (const outcome of told) tally[outcome]++;
    tally.reads += seen.length;
  }
  return tally;
}
