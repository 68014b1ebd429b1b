import { List } from 'immutable'
import { createTide } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { chime } from './chime'

const state = { messages: List(['Harbour office: Good morning.']) }
type Context = ActionContext<typeof state>

const chat = {
  send: (text: string, { set }: Context) => set('messages', (all) => all.push(`You: ${text}`)),
  receive(texts: string[], { set, batch }: Context) {
    batch(() => texts.forEach((text) => set('messages', (all) => all.push(text))))
  },
  dropOldest: (_: void, { remove }: Context) => remove(['messages', 0]),
}

export function create(options: Pick<TideOptions, 'inspect'>) {
  const tide = createTide({ state, actions: { chat }, ...options })
  tide.subscribe('messages', (messages, previous) => {
    if (messages.size > previous.size) chime()
  })
  return tide
}
export const { TideProvider, useTide, useValue } = createHooks<ReturnType<typeof create>>()

const NEWS = ['Petrel: Leaving at noon.', 'Skua: Back by six.']

export function App() {
  const { fire } = useTide()
  const messages = useValue('messages')
  return (
    <section className="card stack">
      <div className="row">
        <button className="button" onClick={() => fire('chat.send', 'Ahoy!')}>
          Send one
        </button>
        <button className="button" onClick={() => fire('chat.receive', NEWS)}>
          Receive two
        </button>
        <button className="button" onClick={() => fire('chat.dropOldest')}>
          Delete the oldest
        </button>
      </div>
      <ul className="list" aria-label="Messages">
        {messages.toArray().map((text, index) => (
          <li key={index}>{text}</li>
        ))}
      </ul>
    </section>
  )
}
