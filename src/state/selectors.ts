import { check, isThenable } from '../checks'
import { TideError } from '../errors'
import { readPath } from './entries'
import { toKeys } from './path'
import type { Keys, Path } from './path'
import type { Mark, PathTree } from './pathTree'
import type { Selector } from './pathTypes'

export type Target = Path | LooseSelector
export type LooseGet = (target?: Target) => unknown
export type LooseSelector = ((get: LooseGet) => unknown) & {
  /** Gives a derived value's cell. It travels here, so that only an app that derives bundles it. */
  [DERIVED]?: (createCell: CreateCell) => Cell
}

/** Each reader has its own. */
type CreateCell = (selector: LooseSelector) => Cell

const DERIVED = Symbol.for('tide-machine.derived')

function atRest(cell: Cell): Cell {
  if (!cell.isRunning()) return cell
  throw new TideError('loop', 'A derived value reads itself. Break the cycle.')
}

/**
 * Returns a selector whose result is computed once for each store and shared by all its readers.
 *
 * @example
 * const left = derive((get: Get<State>) => get('todos').count((todo) => !todo.done))
 */
export function derive<State, Value>(selector: Selector<State, Value>): Selector<State, Value> {
  check(typeof selector === 'function', 'The selector of derive', selector, 'a function')
  const cells = new WeakMap<CreateCell, Cell>()

  function cellOf(createCell: CreateCell): Cell {
    if (!cells.has(createCell)) {
      // The selector's type only adds checks of paths.
      const cell = createCell(selector as LooseSelector)
      cells.set(createCell, { ...cell, read: () => atRest(cell).read() })
    }
    // Refused before it is noted as an input, so that the inputs never form a cycle.
    return atRest(cells.get(createCell)!)
  }

  const derived: Selector<State, Value> = (get) => get(derived)
  return Object.assign(derived, { [DERIVED]: cellOf })
}

/** A selector with its last result. */
export interface Cell {
  /** Reruns the selector only if something it read has changed. Throws what it threw. */
  read(): unknown
  watch(mark: Mark): () => void
  isRunning(): boolean
}

/** Something that can be read and watched. */
export type Source = Keys | Cell

/** Reads one changing tree. */
export interface Reader {
  get: LooseGet
  source(target: Target): Source
  read(source: Source): unknown
  watch(source: Source, mark: Mark): () => void
}

/** Stands for the value of a source that threw, and so equals no real value. */
const THREW = Symbol()

/** Whether the selector that gave this may still be at work. A function in it that reads is not. */
const holdsPromise = (value: unknown): boolean =>
  [value, ...Object.values(Object(value))].some(isThenable)

/**
 * Writes only mark cells as stale; values are computed when they are read. That is why a selector
 * never sees one derived value updated and another not yet.
 */
export function createReader(tree: () => unknown, paths: PathTree): Reader {
  const read = (source: Source): unknown =>
    'read' in source ? source.read() : readPath(tree(), source)

  const watch = (source: Source, mark: Mark): (() => void) =>
    'read' in source ? source.watch(mark) : paths.watch(source, mark)

  function source(target: Target): Source {
    if (typeof target !== 'function') return toKeys(target)
    return target[DERIVED]?.(createCell) ?? createCell(target)
  }

  /** A plain selector runs as part of its caller; paths and derived values go to `readSource`. */
  function createGet(readSource: (source: Source) => unknown): LooseGet {
    const get: LooseGet = (target = []) =>
      typeof target === 'function' && !target[DERIVED] ? target(get) : readSource(source(target))
    return get
  }

  function isUnchanged([input, value]: [Source, unknown]): boolean {
    try {
      return Object.is(read(input), value)
    } catch {
      return false
    }
  }

  function createCell(selector: LooseSelector): Cell {
    const marks = new Set<Mark>()
    let inputs: [Source, unknown][] | undefined
    // The cell watches its inputs exactly while it has marks of its own.
    let links: (() => void)[] = []
    let stale = true
    let checkedTree: unknown
    let running = false
    let value: unknown
    let error: unknown

    // A new mark for each watch, so that ending an old one leaves a new one on the same cell alone.
    const link = ([input]: [Source, unknown]): (() => void) =>
      watch(input, () => {
        if (stale) return
        stale = true
        marks.forEach((next) => next())
      })

    function relink(): void {
      const old = links
      links = marks.size ? inputs!.map(link) : []
      old.forEach((unlink) => unlink())
    }

    function run(): void {
      const seen: [Source, unknown][] = []
      const get = createGet((input) => {
        const entry: [Source, unknown] = [input, THREW]
        if (running) seen.push(entry)
        else if (seen === inputs && holdsPromise(value)) {
          // An async selector reads on after an `await`, from a tree that may not be the checked one.
          seen.push(entry)
          checkedTree = THREW
          if (marks.size) links.push(link(entry))
        }
        return (entry[1] = read(input))
      })
      try {
        value = selector(get)
      } catch (thrown) {
        value = THREW
        error = thrown
      }
      inputs = seen
      relink()
    }

    function refresh(): void {
      const now = tree()
      // A stale cell checks its inputs even if the tree is the same again, to clear their flags too.
      if (stale || (!marks.size && checkedTree !== now)) {
        running = true
        if (!inputs?.every(isUnchanged)) run()
        running = false
      }
      checkedTree = now
      stale = false
    }

    return {
      isRunning: () => running,
      read() {
        refresh()
        if (value === THREW) throw error
        return value
      },
      watch(mark) {
        refresh()
        const isFirst = !marks.size
        marks.add(mark)
        if (isFirst) relink()
        return () => {
          if (marks.delete(mark) && !marks.size) relink()
        }
      },
    }
  }

  return { get: createGet(read), source, read, watch }
}
