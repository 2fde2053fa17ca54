import { arrayKindIn, MAX_FAMILY } from '../array-words.js';
import type { ArrayKind } from '../syntax.js';

/** The pieces of Id from which the functions on `count` arrays of `rank` dimensions are written. */
class Phrases {
  readonly index: string;
  readonly indexType: string;
  readonly boundsType: string;
  /** A pattern for bounds, which names them `l0`, `u0`, `l1` and so on. */
  readonly bounds: string;
  readonly generators: string;
  readonly array: string;
  readonly readable: string;

  constructor(readonly kind: ArrayKind) {
    this.index = this.dimensions((d) => `i${d}`);
    this.indexType = `(${this.dimensions(() => 'int')})`;
    this.boundsType = `(${this.dimensions(() => '(int, int)')})`;
    this.bounds = `(${this.dimensions((d) => `(l${d}, u${d})`)})`;
    this.generators = this.dimensions((d) => `i${d} <- l${d} to u${d}`, '; ');
    this.array = `${kind.rank}D_array`;
    this.readable = `~readable_${kind.rank}`;
  }

  dimensions(part: (dimension: number) => string, between: string = ', '): string {
    return Array.from({ length: this.kind.rank }, (_, dimension) => part(dimension)).join(between);
  }

  arrays(part: (array: number) => string, between: string = ', '): string {
    return Array.from({ length: this.kind.count }, (_, array) => part(array)).join(between);
  }

  /** Loops over all indices that carry `z`. `step` gives the next z, and `finished` folds in the z of an inner loop. */
  carrying(step: string, down: boolean = false, finished: (inner: string) => string = (inner) => inner): string {
    let loop = step;
    for (let d = this.kind.rank - 1; d >= 0; d--) {
      const range = down ? `u${d} downto l${d}` : `l${d} to u${d}`;
      loop = `{for i${d} <- ${range} do next z = ${loop === step ? step : finished(loop)} finally z}`;
    }
    return loop;
  }
}

/** A function's type, and what follows its name in its definition. A primitive has no definition. */
type Family = (p: Phrases) => readonly [type: string, definition?: string];

const withBounds = (p: Phrases, body: string, more: string = ''): string =>
  `{ ${p.bounds} = bounds a; ${more} in ${body} }`;
/** An array with the bounds of `a`, which the loop in `filling` fills as it carries z. */
const mapped = (p: Phrases, filling: string, result: string): string =>
  withBounds(p, result, `b = ${p.kind.rank}D_I_array ${p.bounds}; total = ${filling}`);

const FUNCTIONS: Readonly<Record<string, Family>> = {
  select: (p) => [`${p.readable} *0 -> ${p.indexType} -> *0`, `a (${p.index}) = a[${p.index}]`],
  eq: (p) => [
    `(*0 -> *0 -> bool) -> ${p.readable} *0 -> ${p.readable} *0 -> bool`,
    `equal? a b = ${withBounds(
      p,
      `${p.dimensions((d) => `l${d} == m${d} and u${d} == v${d}`, ' and ')} and ${p.carrying(`z and equal? a[${p.index}] b[${p.index}]`)}`,
      `${p.dimensions((d) => `(m${d}, v${d})`)} = bounds b; z = true`,
    )}`,
  ],
  map: (p) => [
    `(*0 -> *1) -> ${p.readable} *0 -> ${p.array} *1`,
    `f a = ${withBounds(p, `{${p.array} ${p.bounds} of [${p.index}] = f a[${p.index}] || ${p.generators}}`)}`,
  ],
  foldl: (p) => [
    `(*0 -> *1 -> *0) -> *0 -> ${p.readable} *1 -> *0`,
    `f z a = ${withBounds(p, p.carrying(`f z a[${p.index}]`))}`,
  ],
  foldr: (p) => [
    `(*0 -> *1 -> *1) -> *1 -> ${p.readable} *0 -> *1`,
    `f z a = ${withBounds(p, p.carrying(`f a[${p.index}] z`, true))}`,
  ],
  fold: (p) => {
    const element = p.kind.rank === 1 ? '*1' : '*0';
    const loops = p.carrying(`f z a[${p.index}]`, false, (inner) => `f z { z = start in ${inner} }`);
    return [
      `(*0 -> ${element} -> *0) -> *0 -> ${p.readable} ${element} -> *0`,
      `f start a = ${withBounds(p, loops, 'z = start')}`,
    ];
  },
  map_foldl: (p) => [
    `(*0 -> *1 -> (*0, *2)) -> *0 -> ${p.readable} *1 -> (*0, ${p.array} *2)`,
    `f z a = ${mapped(p, p.carrying(`{ w, y = f z a[${p.index}]; b[${p.index}] = y in w }`), 'total, ~functional b')}`,
  ],
  map_foldr: (p) => [
    `(*1 -> *0 -> (*2, *0)) -> *0 -> ${p.readable} *1 -> (${p.array} *2, *0)`,
    `f z a = ${mapped(p, p.carrying(`{ y, w = f a[${p.index}] z; b[${p.index}] = y in w }`, true), '~functional b, total')}`,
  ],
};

const fillerType = (p: Phrases): string => `${p.boundsType} -> (${p.indexType} -> (${p.arrays((k) => `*${k}`)}))`;

const make: Family = (p) => [
  `${fillerType(p)} -> (${p.arrays((k) => `${p.array} *${k}`)})`,
  `${p.bounds} f = {${p.kind.count}_${p.array}s ${p.bounds} of [${p.index}] = f (${p.index}) || ${p.generators}}`,
];

const fill: Family = (p) => {
  const stores = `${p.arrays((k) => `v${k}`)} = f (${p.index}); ${p.arrays((k) => `a${k}[${p.index}] = v${k}`, '; ')}`;
  return [
    `${fillerType(p)} -> (${p.arrays((k) => `${p.kind.rank}D_I_array *${k}`)}) -> void`,
    `${p.bounds} f (${p.arrays((k) => `a${k}`)}) =
      ${p.dimensions((d) => `{for i${d} <- l${d} to u${d} do `, '')}${stores}${'}'.repeat(p.kind.rank)}`,
  ];
};

const take: Family = (p) => [`${p.kind.rank}D_M_array *0 -> ${p.indexType} -> *0`, `a (${p.index}) = a![${p.index}]`];
const allocator: Family = (p) => [`${p.boundsType} -> ${p.kind.rank}D_${p.kind.semantics}_array *0`];

function familyOf(stem: string, { count, semantics }: ArrayKind): Family | undefined {
  if (stem === 'make_') return semantics === 'functional' ? make : undefined;
  if (stem === 'fill~') return semantics === 'M' ? undefined : fill;
  if (count > 1) return undefined;
  if (stem === '' || stem === 'mk_') return semantics === 'functional' ? undefined : allocator;
  if (stem === 'take~') return semantics === 'M' ? take : undefined;
  const name = stem.slice(0, -1);
  return semantics !== 'M' && Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
}

/** The instances of `bounds`, and the functions that take a list or an array, whichever comes. */
function privateFamily(key: string): string | undefined {
  const [, stem, digits] = /^~(bounds|map|foldl|foldr)_(\d+)$/.exec(key) ?? [];
  if (!stem) return undefined;
  const p = new Phrases({ count: 1, rank: Number(digits), semantics: 'functional' });
  if (stem === 'bounds') return `typeof ${key} = ~any_${digits} *0 -> ${p.boundsType}; ${key} = bounds`;
  const args = stem === 'map' ? 'f xs' : 'f z xs';
  return `typeof ${key} = *0; def ${key} ${args} = if ~list? xs then ${stem}~list ${args} else ${stem}~${p.array} ${args}`;
}

/** The array functions of §A.8 to §A.10 of the manual, each written out when it is first asked for. */
export function arrayFamily(key: string): string | undefined {
  const kind = arrayKindIn(key);
  if (!kind || kind.rank > MAX_FAMILY || kind.count > MAX_FAMILY) return privateFamily(key);
  const stem = /^(?:make_|mk_|[a-z_]+~|)/.exec(key)?.[0] ?? '';
  const p = new Phrases(kind);
  if (stem === 'bounds~' && kind.count === 1) {
    return `typeof ${key} = ~any_${kind.rank} *0 -> ${p.boundsType}; ${key} = bounds`;
  }
  const [type, definition] = familyOf(stem, kind)?.(p) ?? [];
  return type && `typeof ${key} = ${type}; ${definition ? `def ${key} ${definition}` : ''}`;
}
