import type { AnyStateMachine, AnyStateNode, StateValue } from 'xstate'

/** Which states of the machine modules any run has entered. */
export interface Coverage {
  /** Notes the states that a module has. */
  add(module: string, machine: AnyStateMachine): void
  /** Notes its first states, which an eventless transition may leave before anyone sees them. */
  start(module: string, machine: AnyStateMachine): void
  enter(module: string, value: StateValue | undefined): void
  unreached(): string[]
}

/** A history state is only ever a target. */
const childrenOf = (node: AnyStateNode): AnyStateNode[] =>
  Object.values<AnyStateNode>(node.states).filter(({ type }) => type !== 'history')

export function statesOf(node: AnyStateNode, below = childrenOf): AnyStateNode[] {
  return below(node).flatMap((child) => [child, ...statesOf(child, below)])
}

const firstChildrenOf = (node: AnyStateNode): AnyStateNode[] =>
  node.type === 'compound' ? [...node.initial.target] : childrenOf(node)

export function createCoverage(): Coverage {
  // Names only: a flow's machine holds on to the store that it was built for.
  const states = new Map<string, string[]>()
  const entered = new Set<string>()
  const named = (module: string, nodes: AnyStateNode[]): string[] =>
    nodes.map(({ path }) => [module, ...path].join('.'))

  function enter(parent: string, value: StateValue | undefined): void {
    if (typeof value === 'string') return void entered.add(`${parent}.${value}`)
    for (const [state, inner] of Object.entries(value ?? {})) {
      entered.add(`${parent}.${state}`)
      enter(`${parent}.${state}`, inner)
    }
  }

  return {
    add(module, { root }) {
      if (!states.has(module)) states.set(module, named(module, statesOf(root)))
    },
    start(module, { root }) {
      for (const name of named(module, statesOf(root, firstChildrenOf))) entered.add(name)
    },
    enter,
    unreached: () => [...states.values()].flat().filter((name) => !entered.has(name)),
  }
}
