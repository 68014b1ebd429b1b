import type { Exchange, NetworkListener } from '../server/network'
import type { Story } from './story'
import { callText, clip, errorText, valueText } from './values'

// How the story puts requests into words.

/** Reading a body takes time, so these are filled only in a run that is known to be told. */
const bodies = new WeakMap<object, string>()

const isRequest = (value: unknown): value is Request =>
  typeof Request === 'function' && value instanceof Request
const isResponse = (value: unknown): value is Response =>
  typeof Response === 'function' && value instanceof Response

function readBody(message: unknown): void {
  if (!(isRequest(message) || isResponse(message)) || !message.body || message.body.locked) return
  if (message.bodyUsed) return
  const keep = (text: string): unknown => bodies.set(message, ` ${clip(text.replace(/\s+/g, ' '))}`)
  message.clone().text().then(keep, String)
}

/** `request 2, save("draft")` */
export function requestText({ number, name, args }: Exchange): string {
  const [first] = args
  if (!isRequest(first)) return `request ${number}, ${callText(name, args)}`
  const { pathname, search } = new URL(first.url)
  return `request ${number}, ${first.method} ${clip(pathname + search)}${bodies.get(first) ?? ''}`
}

function replyText({ reply }: Exchange): string {
  const { isError, value } = reply!
  if (isError) return `its answer is the error ${errorText(value)}`
  if (isResponse(value)) return `its answer is ${value.status}${bodies.get(value) ?? ''}`
  return `its answer is ${valueText(value)}`
}

/** Adds what happens to requests to the story. */
export function tellRequests(story: Story, readsBodies: boolean): NetworkListener {
  return (type, exchange) => {
    if (type === 'aborted') return story.add(() => `aborts ${requestText(exchange)}`)
    const message = type === 'sent' ? exchange.args[0] : exchange.reply!.value
    if (readsBodies) readBody(message)
    if (type === 'sent') story.add(() => `sends ${requestText(exchange)}`)
    else if (message !== undefined) story.add(() => replyText(exchange))
  }
}
