// Reads what data.py wrote into the page. No schedule is computed here, only unpacked.

/**
 * @typedef {[least: number, width: number, bytes: string]} Packed
 * @typedef {Record<"factory" | "job" | "machine", string[]>} Names
 *
 * @typedef {object} Shop
 * @property {Names} names
 * @property {Names} cells The names as cells of a CSV file.
 * @property {string[]} columns The columns of the schedule table.
 * @property {number[]} speeds
 * @property {string[]} colours By speed level.
 * @property {string[]} inks By speed level, the colour of a label on the bar.
 * @property {string} criticalName
 * @property {number} perTime Ticks in one unit of time.
 * @property {number} perEnergy Quanta in one unit of energy.
 * @property {number[][]} idleRate Quanta in one idle tick, by factory and machine.
 * @property {number[] | null} release
 * @property {number[] | null} due
 * @property {Record<string, Packed>} tables
 *
 * @typedef {object} Result
 * @property {string} name
 * @property {string} summary
 * @property {string} objective
 * @property {string} objectiveTitle
 * @property {boolean} hasDeadline Whether the objective is the makespan.
 * @property {[number, number][]} front
 * @property {[string, string][]} figures The front rounded up, so that it can be typed as a limit.
 * @property {number} picked
 * @property {number} knee
 * @property {number[]} proved
 * @property {[number, number][]} bound
 * @property {Shop} shop
 *
 * @typedef {object} Operation Times and energies are in the user's units.
 * @property {number} factory
 * @property {number} job
 * @property {number} machine
 * @property {number} level
 * @property {number} start
 * @property {number} finish
 * @property {number} energy
 * @property {number} idleFrom When the machine's previous operation ended.
 * @property {number} idleEnergy
 * @property {number} setupFrom
 * @property {number} setup
 * @property {number} blocked
 * @property {number} tardiness That of its job.
 * @property {boolean} critical
 *
 * @typedef {object} Schedule
 * @property {Operation[]} operations By factory, then job in its order, then machine.
 * @property {number[]} factories By job.
 * @property {number[]} tardiness By job.
 * @property {number} end When the last job is complete.
 */

/** @param {string} id */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Result} */
export const result = JSON.parse(element("result").textContent ?? "");
export const shop = result.shop;

/** @type {Record<number, Record<string, Packed>>} */
const packedSchedules = JSON.parse(element("schedules").textContent ?? "");
const unpackedTables = unpackAll(shop.tables);

/** The points whose schedules the page holds, in rising order. */
export const stored = Object.keys(packedSchedules).map(Number);

/**
 * @param {number} point One of `stored`.
 * @returns {Promise<Schedule>}
 */
export async function loadSchedule(point) {
  const [tables, arrays] = await Promise.all([unpackedTables, unpackAll(packedSchedules[point])]);
  /** An array of zeros is left out of the page. @type {(name: string, at: number) => number} */
  const read = (name, at) => arrays[name]?.[at] ?? 0;
  const jobs = shop.names.job.length;
  const machines = shop.names.machine.length;
  const { perTime, perEnergy } = shop;

  /** @type {Operation[]} */
  const operations = [];
  let end = 0;
  /** For each machine, the ticks at which its latest operation ended and its job left. */
  const latest = shop.names.factory.map(() => /** @type {number[][]} */ ([]));
  for (let position = 0; position < jobs; position++) {
    const job = read("order", position);
    const factory = read("factory", job);
    let finish = 0;
    for (let machine = 0; machine < machines; machine++) {
      const at = job * machines + machine;
      const level = read("level", at);
      const entry = tables.kind[factory * jobs * machines + at] * shop.speeds.length + level;
      const start = finish + read("wait", at);
      finish = start + tables.duration[entry];
      if (read("skipped", at)) continue;

      const [ended, left] = latest[factory][machine] ?? [start, start];
      latest[factory][machine] = [finish, finish + read("blocked", at)];
      operations.push({
        factory,
        job,
        machine,
        level,
        start: start / perTime,
        finish: finish / perTime,
        energy: tables.energy[entry] / perEnergy,
        idleFrom: ended / perTime,
        idleEnergy: ((start - ended) * shop.idleRate[factory][machine]) / perEnergy,
        setupFrom: left / perTime,
        setup: read("setup", at) / perTime,
        blocked: read("blocked", at) / perTime,
        tardiness: read("tardiness", job) / perTime,
        critical: read("critical", at) === 1,
      });
    }
    end = Math.max(end, finish / perTime);
  }
  return {
    operations,
    factories: shop.names.job.map((_, job) => read("factory", job)),
    tardiness: shop.names.job.map((_, job) => read("tardiness", job) / perTime),
    end,
  };
}

/**
 * @param {Record<string, Packed>} arrays
 * @returns {Promise<Record<string, Float64Array>>}
 */
async function unpackAll(arrays) {
  const pairs = Object.entries(arrays).map(async ([name, packed]) => [name, await unpack(packed)]);
  return Object.fromEntries(await Promise.all(pairs));
}

/** Undoes `_packed` of data.py. @param {Packed} packed */
async function unpack([least, width, text]) {
  const deflated = Uint8Array.from(atob(text), (sign) => sign.charCodeAt(0));
  const stream = new Response(deflated).body?.pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const numbers = new Float64Array(bytes.length / width).fill(least);
  for (let plane = 0, weight = 1; plane < width; plane++, weight *= 256) {
    for (let at = 0; at < numbers.length; at++) {
      numbers[at] += weight * bytes[plane * numbers.length + at];
    }
  }
  return numbers;
}
