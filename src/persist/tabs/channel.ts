import { noteKeys, readNote, writeNote } from './notes'
import type { Note } from './notes'

/** The line to the other tabs that use a key, whatever their storage. */
export interface Channel {
  /** The key that this tab would leave a note under. It gives way to any tab that names the same. */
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

  function pickSlot(): string {
    const free = noteKeys(key).filter((name) => ![...taken].slice(-7).includes(name))
    return free[turn++ % free.length]!
  }

  function hear({ data }: MessageEvent<unknown>): void {
    const { slot = '', greeting } = readNote(data) ?? {}
    channel.hasCompany = true
    taken.delete(slot)
    if (slot) taken.add(slot)
    const isTaken = slot === channel.slot
    // A newcomer is the one to give way. Answers are not answered, so the talk ends.
    if (isTaken && greeting !== 'hello') channel.slot = pickSlot()
    if (greeting === 'hello') channel.post({ greeting: 'welcome' })
    else if (isTaken && greeting === 'welcome') channel.post({ greeting: 'moved' })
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
    greet: () => channel.post({ greeting: 'hello' }),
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
