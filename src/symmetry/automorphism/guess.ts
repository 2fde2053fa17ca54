import type { Partition } from './partition.js';
import type { Mapping, Vertex } from './ports.js';

/**
 * A mapping that takes each cell of `left` onto that of `right`; the only one, once the cells are single. Within larger
 * cells it moves as little as it can, since most symmetries of a large circuit touch few ports. That often spares
 * the rest of the descent (Darga, Sakallah and Markov, "Faster Symmetry Discovery using Sparsity of Symmetries").
 */
export function guessMapping(left: Partition, right: Partition): Mapping | undefined {
  const count = left.order.length;
  const images: Vertex[] = Array(count).fill(-1);
  const sources = new Int32Array(count).fill(-1);
  const offer = (vertex: Vertex, image: Vertex): void => {
    if (images[vertex] >= 0 || sources[image] >= 0 || left.colours[vertex] !== right.colours[image]) return;
    images[vertex] = image;
    images[vertex ^ 1] = image ^ 1;
    sources[image] = vertex;
    sources[image ^ 1] = vertex ^ 1;
  };
  for (let vertex = 0; vertex < count; vertex += 2) {
    offer(vertex, left.isAlone(vertex) ? right.order[left.colours[vertex]] : vertex);
  }
  // Close the chains that have been opened into cycles.
  for (let vertex = 0; vertex < count; vertex += 2) {
    if (images[vertex] >= 0) continue;
    let start = vertex;
    while (sources[start] >= 0) start = sources[start];
    offer(vertex, start);
  }
  for (let at = 0, free = 0; at < count; at++) {
    const vertex = left.order[at];
    if (images[vertex] >= 0) continue;
    free = Math.max(free, left.colours[vertex]);
    while (sources[right.order[free]] >= 0) free++;
    offer(vertex, right.order[free]);
  }
  return images.every((image, vertex) => right.colours[image] === left.colours[vertex]) ? images : undefined;
}
