import { noteKeys, readNote, writeNote } from './notes'
import type { Note } from './notes'
import { now } from './stamps'

/** The line to the other tabs that use a key, whatever their storage. */
export interface Channel {
  /** The key that this tab would leave a note under. Open tabs see to it that theirs differ. */
  slot: string
  /** Whether another tab has ever spoken. */
  hasCompany: boolean
  /** Whether one has said more than a greeting. */
  hasNews: boolean
  /** Has the open tabs name their slots. */
  greet(): void
  post(note: Partial<Note> | string): void
  close(): void
}

/** Of those that a tab tells of. With more tabs than slots, the talk would not end. */
const MAX_MOVES = 8

let turn = Math.floor(Math.random() * 8)

function connect(key: string): (BroadcastChannel & { unref?(): void }) | undefined {
  try {
    return new BroadcastChannel(`tide-machine:${key}`)
  } catch {
    // It is missing or forbidden. Tabs still merge, whenever one saves or is shown.
  }
}

/** Without `receive` there is no one to talk to. */
export function openChannel(key: string, receive?: (text: unknown) => void): Channel {
  let line = receive && connect(key)
  /** The slots of the other tabs, in the order in which they were last named. */
  const taken = new Set<string>()
  const openedAt = now() + Math.random()
  let moves = 0
  const say = (greeting: Note['greeting']): void => channel.post({ greeting, at: openedAt })

  function pickSlot(): string {
    const free = noteKeys(key).filter((name) => ![...taken].slice(-7).includes(name))
    return free[turn++ % free.length]!
  }

  function hear({ data }: MessageEvent<unknown>): void {
    const { slot = '', greeting, at = 0 } = readNote(data) ?? {}
    channel.hasCompany = true
    taken.delete(slot)
    if (slot) taken.add(slot)
    const isTaken = slot === channel.slot
    // Of two tabs with one slot, the later gives way. But a note may be lying there already.
    const yields = isTaken && !(greeting && at > openedAt)
    if (yields) channel.slot = pickSlot()
    if (greeting === 'hello' || (isTaken && !yields)) say('welcome')
    else if (yields && moves++ < MAX_MOVES) say('moved')
    if (greeting) return
    channel.hasNews = true
    receive!(data)
  }

  if (line) line.onmessage = hear
  // Node would wait for the channel before it exits.
  line?.unref?.()

  const channel: Channel = {
    slot: pickSlot(),
    hasCompany: false,
    hasNews: false,
    greet: () => say('hello'),
    post(note) {
      line?.postMessage(
        typeof note === 'string' ? note : writeNote({ ...note, slot: channel.slot }),
      )
    },
    close() {
      line?.close()
      line = undefined
    },
  }
  return channel
}
