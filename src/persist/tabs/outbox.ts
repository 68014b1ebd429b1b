import { writeItem } from '../encoding/item'
import type { Item } from '../encoding/item'
import type { Settings } from '../options'
import type { Watcher } from '../storage/watcher'
import type { Channel } from './channel'
import { LOCAL, markOfText, placeOf } from './notes'
import type { Note } from './notes'
import type { Replica } from './replica'
import type { ResetState } from './resets'
import { now, withFewStamps } from './stamps'

/** The replica at one moment, ready to be stored and told of. */
export interface Draft {
  note: Note & { to: string }
  item: Item
  /** For storage. */
  text: string
  /** The number of this tab's last change in it. */
  count: number
  /** The reset in it that the other tabs had yet to hear of. */
  reset: Outbox['reset']
}

/** What this tab tells the others. */
export interface Outbox {
  /** A reset that they have yet to hear of. */
  reset?: { state: ResetState | undefined }
  /** The last save. */
  saved?: Note
  /** `stamps`: how many to keep. */
  draft(stamps?: number): Draft
  /** `isBrief`: this tab will be there to repair a save that is overwritten, so a big text can stay here. */
  post(draft: Draft, isBrief?: boolean): void
  /** Whether the others have not been told of all that is in it. */
  isNews(draft: Draft): boolean
  /** Sends the text that the last message was without. */
  sendWithheld(): void
}

/** The characters of an item that is worth not sending. */
const BIG = 20_000

export function createOutbox(
  replica: Replica,
  watcher: Watcher,
  channel: Channel,
  { version, storage, sync }: Settings,
): Outbox {
  const place = placeOf(storage)
  let told = 0
  let withheld: Note | undefined

  const outbox: Outbox = {
    draft(stamps) {
      const { stored } = watcher
      const known = [replica.item.id, stored.item?.id].find((id) => watcher.ids.has(id!))
      replica.item = { ...withFewStamps(replica.item, stamps), id: known ?? replica.item.id }
      const item = replica.share()
      const [from, to] = [stored.item && stored.text, writeItem(item, version, true)]
      const note = { at: now(), version, id: item.id, place, over: markOfText(from), from, to }
      const text = sync ? to : writeItem(item, version, false)
      return { note, item, text, count: replica.count, reset: outbox.reset }
    },
    post({ note, item, count, reset }, isBrief) {
      const isReset = reset && reset === outbox.reset
      withheld = isBrief && !isReset && note.to.length > BIG ? note : undefined
      const texts = withheld && { from: undefined, to: undefined }
      channel.post({ ...note, ...(isReset && reset), ...texts })
      told = count
      if (!isReset) return
      outbox.reset = undefined
      // For tabs of format 1, which cannot tell one storage from another.
      if (place === LOCAL) channel.post(`{"format":1,"sync":{"reset":${item.reset}}}`)
    },
    isNews: ({ count }) => count > told,
    sendWithheld() {
      if (withheld) channel.post(withheld)
      withheld = undefined
    },
  }
  return outbox
}
