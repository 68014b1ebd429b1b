import type { AnyActorLogic, AnyActorRef, AnyStateMachine } from 'xstate'
import { withoutTree } from '../../seam'
import type { Seam } from '../../seam'
import { hasPath } from '../../state/diff'
import { readKey, readPath } from '../../state/entries'
import type { Key, Keys } from '../../state/path'
import { hasFields } from '../data/containers'
import { fill } from '../data/fill'
import { findRemoved, markOf, outlineOf } from '../data/removed'
import type { Outline } from '../data/removed'
import { openAny } from '../encoding/collections'
import { walk } from '../encoding/walk'
import { orNothing } from './asking'
import type { ChildPlan } from './plan'

// A saved context lacks a default either because the user removed it or because a later release added
// it. The snapshot marks the first kind, so that only the second is filled in.

/** An input that has every field and method, and no entries. */
function blankInput(): unknown {
  let reads = 0
  const blank: unknown = new Proxy(() => blank, {
    get(_, key) {
      // A loop such as `while (rest.length)` would never end.
      if (++reads > 1000) throw new RangeError()
      return key === Symbol.toPrimitive ? String : blank
    },
  })
  return blank
}

const outlines = new WeakMap<AnyActorRef, Outline | undefined>()

/** A child that a `context` function asks for. It is made only if its field is new. */
export class Wish {
  constructor(
    readonly src: string | AnyActorLogic,
    readonly options?: Partial<Pick<ChildPlan, 'id' | 'systemId' | 'syncSnapshot' | 'input'>>,
  ) {}
}

function holds(value: unknown, fits: (part: object) => boolean): boolean {
  let isFound = false
  orNothing(() => walk(value, 'read', (part) => ((isFound ||= fits(part)), openAny(part))))
  return isFound
}

export const holdsWish = (value: unknown): boolean => holds(value, (part) => part instanceof Wish)

const spawn = (...given: ConstructorParameters<typeof Wish>): Wish => new Wish(...given)

function firstContext({ config }: AnyStateMachine, self: AnyActorRef, input: unknown): unknown {
  const { context } = config
  if (typeof context !== 'function') return context
  return orNothing(() => context({ input, self, spawn }))
}

/** The context with as little input as its function can do with. What is in it are defaults. */
function fixedContext(machine: AnyStateMachine, self: AnyActorRef): unknown {
  const first = (input: unknown): unknown => firstContext(machine, self, input)
  return first(undefined) ?? first({}) ?? first(blankInput())
}

/** The marks of the defaults that this context of the actor lacks. */
export function removedDefaults(actor: AnyActorRef, context: object): string[] {
  // `assign` removes no field of the context itself.
  if (!Object.values(context).some(hasFields)) return []
  if (!outlines.has(actor)) {
    outlines.set(actor, outlineOf(fixedContext(actor.getSnapshot().machine, actor), 0))
  }
  return findRemoved(outlines.get(actor), context, [])
}

/** Whether any container in the tree has that value under that key. */
function hasEntry(tree: unknown, key: Key, value: unknown): boolean {
  return holds(tree, (part) => Object.is(readKey(part, key), value))
}

/** The saved context with the defaults that are new to it, among which may be wishes. */
export function fillContext(
  seam: Seam,
  machine: AnyStateMachine,
  self: AnyActorRef,
  input: unknown,
  saved: unknown,
  removed: string[] = [],
): unknown {
  const first = (given: unknown): unknown => firstContext(machine, self, given)
  let fixed: unknown
  let readsTree = false
  // Below the context's own fields, what comes from the input, the store or chance is no default.
  function isData(keys: Keys): boolean {
    if (keys.length < 2) return false
    fixed ??= withoutTree(seam, () => fixedContext(machine, self))
    readsTree ||= !fixed
    fixed ??= fixedContext(machine, self) ?? {}
    if (!hasPath(fixed, keys)) return true
    return readsTree && hasEntry(seam.state.present(), keys.at(-1)!, readPath(fixed, keys))
  }
  const staysAway = (keys: Keys): boolean => removed.includes(markOf(keys)) || isData(keys)
  return fill(first(input) ?? first({}), saved, staysAway)
}
