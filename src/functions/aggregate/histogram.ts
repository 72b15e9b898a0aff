/** Ben-Haim and Tom-Tov's streaming histogram: when there is a bin too many, the closest two join. */
import { type JavaRandom, javaRandom, nextDouble } from './java-random.js';

export interface Histogram {
  readonly capacity: number;
  /** In ascending order. */
  readonly centers: number[];
  readonly heights: number[];
  readonly random: JavaRandom;
}

/** With this seed, ties between equally close pairs fall as they do in Spark. */
const SEED = 31183;

export function emptyHistogram(capacity: number): Histogram {
  return { capacity, centers: [], heights: [], random: javaRandom(SEED) };
}

function closestPair({ centers, random }: Histogram): number {
  let [closest, least, ties] = [0, centers[1] - centers[0], 1];
  for (let index = 1; index < centers.length - 1; index++) {
    const distance = centers[index + 1] - centers[index];
    if (distance < least) [closest, least, ties] = [index, distance, 1];
    else if (distance === least && nextDouble(random) <= 1 / ++ties) closest = index;
  }
  return closest;
}

export function addToHistogram(histogram: Histogram, value: number): void {
  const { centers, heights } = histogram;
  const above = centers.findIndex((center) => center >= value);
  const place = above < 0 ? centers.length : above;
  if (centers[place] === value) {
    heights[place] += 1;
    return;
  }
  centers.splice(place, 0, value);
  heights.splice(place, 0, 1);
  if (centers.length <= histogram.capacity) return;
  const left = closestPair(histogram);
  const total = heights[left] + heights[left + 1];
  const center =
    centers[left] * (heights[left] / total) + (centers[left + 1] / total) * heights[left + 1];
  centers.splice(left, 2, center);
  heights.splice(left, 2, total);
}
