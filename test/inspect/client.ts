import { createBrowserInspector } from '@statelyai/inspect'
import { toStately } from 'tide-machine/inspect'
import { expect, onTestFinished } from 'vitest'
import { setUp } from '../support/helpers'

/** Stately's real browser client, with its own serializer, sending to a list instead of a page. */
export function createClient(clientOptions?) {
  const received = []
  const inspector = createBrowserInspector({
    window: {} as Window,
    autoStart: false,
    send: (event) => received.push(event),
    ...clientOptions,
  })
  /** What has arrived since the last time. The client converts each event in a timer. */
  async function take() {
    await new Promise((resolve) => setTimeout(resolve, 0))
    const events = received.splice(0)
    for (const event of events) if (event.name) names.set(event.sessionId, event.name)
    return events
  }
  const names = new Map()
  /** The events as the lines of a sequence diagram, without each actor's start. */
  const arrows = (events) =>
    events
      .filter(({ type, event }) => type === '@xstate.event' && event.type !== 'xstate.init')
      .map((it) => `${names.get(it.sourceId) ?? ''} > ${names.get(it.sessionId)}: ${it.event.type}`)
  /** Each announced actor, after its parent. */
  const actors = (events) =>
    events
      .filter(({ type }) => type === '@xstate.actor')
      .map(({ name, parentId }) => (parentId ? `${names.get(parentId)} / ${name}` : name))
  const snapshots = (events, name) =>
    events
      .filter((it) => it.type === '@xstate.snapshot' && names.get(it.sessionId) === name)
      .map(({ snapshot }) => snapshot)
  const lastState = (events) => snapshots(events, 'store').at(-1).context.state
  return { inspector, take, arrows, actors, snapshots, lastState }
}

export function inspected(tideOptions, options?, clientOptions?) {
  const client = createClient(clientOptions)
  const store = setUp({ ...tideOptions, inspect: toStately(client.inspector, options) })
  // What an inspector throws is reported without an action.
  onTestFinished(() => expect(store.errors.filter(({ action }) => !action)).toEqual([]))
  return { ...client, ...store }
}

export const payload = (events, type) =>
  events.findLast((it) => it.type === '@xstate.event' && it.event.type === type).event

export const bytes = (events) => Buffer.byteLength(JSON.stringify(events))
