import type { Report } from '../errors'
import { callListener } from '../state/listeners'

type Listener = (...args: never[]) => unknown

/**
 * Listeners by topic, so that telling one costs the same among any number of others. The topics are
 * a module's name, for a change of its actor or loading, `module.type` for what it emits, and
 * `flowTopic`.
 */
export interface Topics {
  /** Returns the function that ends it. */
  watch(topic: string, listener: Listener): () => void
  tell(topic: string, ...args: unknown[]): void
}

/** The snapshot of a flow or of one instance. For a keyed flow without a key, its keys. */
export function flowTopic(name: string, key?: unknown): string {
  return `${name}\0${key}`
}

export function createTopics(report: Report): Topics {
  const topics = new Map<string, Set<{ listener: Listener }>>()
  return {
    watch(topic, listener) {
      const watches = topics.get(topic) ?? new Set()
      const watch = { listener }
      topics.set(topic, watches.add(watch))
      return () => void (watches.delete(watch) && !watches.size && topics.delete(topic))
    },
    tell(topic, ...args) {
      const watches = topics.get(topic)
      for (const watch of [...(watches ?? [])]) {
        // Each topic's listeners take what is told there.
        if (watches!.has(watch)) callListener(report, watch.listener, ...(args as never[]))
      }
    },
  }
}
