import { stopActor } from '../engine/stopping'
import type { Runtime } from '../runtime/runtime'
import type { Key } from '../state/path'
import { writeFor } from './answers'
import { createChangeLog } from './changeLog'
import { invalidate } from './entry'
import { keyId } from './keyId'
import type { Cache, Entry, OwnedCall, Request } from './model'
import { forgetAll } from './resets'
import { createTracker, mayRollBack } from './tracking'

function createCache(runtime: Runtime): Cache {
  const entries: Cache['entries'] = new Map()
  const all = (): Entry[] => [...entries.values()].flatMap((byId) => [...byId.values()])

  const cache: Cache = {
    runtime,
    entries,
    watched: new Set(),
    owing: new Set(),
    written: {},
    suspensions: 0,
    thrown: new Set(),
    changes: createChangeLog(),
    keys: all,
    statusKey: (name, key) => (entries.has(name) ? keyId(name, key) : (key as Key | undefined)),
    invalidate(name, key) {
      const byId = entries.get(name!)
      const chosen =
        name === undefined
          ? all()
          : key === undefined
            ? [...(byId?.values() ?? [])]
            : [byId?.get(keyId(name, key))]
      runtime.state.notifier.batch(() => chosen.forEach((entry) => entry && invalidate(entry)))
    },
    write(edit, kind, author) {
      const request = (author.call as OwnedCall).origin as Request | undefined
      const isAnswer =
        request?.call &&
        !(request.call === author.call && request.isMiddlewareWriting) &&
        !mayRollBack(cache, author)
      if (isAnswer) writeFor(request, edit, kind, author)
      else runtime.state.write(edit, kind, author)
    },
  }

  runtime.listen(createTracker(cache))
  runtime.listen(({ type }) => {
    if (type === 'reset') forgetAll(cache)
    if (type !== 'stop') return
    cache.leavePage?.()
    for (const { timers, actor } of all()) {
      Object.values(timers).forEach((stop) => stop?.())
      stopActor(actor)
    }
  })
  return cache
}

/** What the store knows of its queries. It is made at first need, so that other apps do not bundle it. */
export function cacheOf(runtime: Runtime): Cache {
  return (runtime.queries ??= createCache(runtime)) as Cache
}
