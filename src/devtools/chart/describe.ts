import type { AnyStateNode, AnyTransitionDefinition } from 'xstate'
import { clip } from '../values/summary'

/** One line of text in a chart. `kind` picks its colour. */
export interface Caption {
  text: string
  kind: 'event' | 'guard' | 'note'
}

/** All the transitions from one state to another, drawn as one arrow. */
export interface Arrow {
  source: AnyStateNode
  target: AnyStateNode
  captions: Caption[]
}

const MAX_CAPTION = 36

const caption = (kind: Caption['kind'], text: string): Caption => ({
  kind,
  text: clip(text, MAX_CAPTION),
})

/** The name of an action or guard. An inline function is named after the field that holds it. */
function nameOf(item: unknown): string | undefined {
  if (typeof item === 'string') return item
  const { type, name } = item as { type?: string; name?: string }
  const own = type?.replace(/^xstate\./, '') ?? name
  return own && !['guard', 'actions', 'entry', 'exit'].includes(own) ? own : undefined
}

/** Takes them as the app wrote them: to a state's own lists XState adds those that run its timers. */
function actionNames(actions: unknown): string[] {
  return [actions ?? []].flat().map((action) => nameOf(action) ?? 'action')
}

function serviceName({ id, src }: AnyStateNode['invoke'][number]): string {
  if (typeof src === 'string' && !src.startsWith('xstate.')) return src
  return /^\d+\./.test(id) ? 'actor' : id
}

function delayText(delay: unknown): string {
  if (typeof delay !== 'number') return String(delay)
  if (delay && delay % 60_000 === 0) return `${delay / 60_000} min`
  return delay >= 1000 ? `${delay / 1000} s` : `${delay} ms`
}

function eventText(state: AnyStateNode, type: string): string {
  if (!type) return 'always'
  const timer = state.after.find(({ eventType }) => eventType === type)
  if (timer) return `after ${delayText(timer.delay)}`
  const [, outcome, of, id] =
    /^xstate\.(done|error|snapshot)\.(actor\.|state\.)?(.*)/.exec(type) ?? []
  if (!outcome) return type
  const service = state.invoke.find((own) => own.id === id)
  if (of === 'state.' || (service && state.invoke.length === 1)) return outcome
  return `${outcome}: ${service ? serviceName(service) : id}`
}

/** Each transition of a state, with its event and the condition under which it is taken. */
function transitionsOf(
  state: AnyStateNode,
): { transition: AnyTransitionDefinition; captions: Caption[] }[] {
  return [...state.transitions, ['', state.always ?? []] as const].flatMap(([type, candidates]) =>
    candidates.map((transition, index) => {
      const guard = transition.guard ? (nameOf(transition.guard) ?? 'guard') : index > 0 && 'else'
      const captions = [caption('event', eventText(state, type))]
      if (guard) captions.push(caption('guard', `[${guard}]`))
      return { transition, captions }
    }),
  )
}

/** What is written inside a state: what it runs, and the events that it takes without leaving. */
export function notesOf(state: AnyStateNode): Caption[] {
  const notes = [
    ...actionNames(state.config.entry).map((name) => `entry / ${name}`),
    ...state.invoke.map((service) => `invoke ${serviceName(service)}`),
    ...actionNames(state.config.exit).map((name) => `exit / ${name}`),
  ]
  for (const { transition, captions } of transitionsOf(state)) {
    if (transition.target?.length) continue
    const verb = transition.actions.length ? 'on' : 'ignore'
    notes.push(`${verb} ${captions.map(({ text }) => text).join(' ')}`)
  }
  if (state.history) notes.push(`${state.history} history`)
  return notes.map((text) => caption('note', text))
}

export function arrowsFrom(source: AnyStateNode): Arrow[] {
  const arrows = new Map<AnyStateNode, Arrow>()
  for (const { transition, captions } of transitionsOf(source)) {
    for (const target of transition.target ?? []) {
      const earlier = arrows.get(target)?.captions ?? []
      arrows.set(target, { source, target, captions: [...earlier, ...captions] })
    }
  }
  return [...arrows.values()]
}
