// What the policies promise, written as plainly as possible and sharing no code with the library.

/** A clock for XState and for the model. Timers that are due together run in the order they were set. */
export function createClock() {
  const timers = new Set()
  let now = 0
  return {
    timers,
    setTimeout(run, ms) {
      const timer = { run, at: now + ms }
      timers.add(timer)
      return timer
    },
    clearTimeout: (timer) => void timers.delete(timer),
    advance(ms) {
      const until = now + ms
      for (;;) {
        const [next] = [...timers].filter(({ at }) => at <= until).sort((a, b) => a.at - b.at)
        if (!next) break
        timers.delete(next)
        now = next.at
        next.run()
      }
      now = until
    },
  }
}

/** `policies` holds the options of each action, with `key` as a flag. */
export function createModel(policies) {
  const clock = createClock()
  const calls = []
  let writes = []

  const unfinished = () => calls.filter((call) => !call.outcome)
  const beside = (call, ...phases) =>
    unfinished().filter((other) => other.lane === call.lane && phases.includes(other.phase))
  const working = (call) => beside(call, 'running', 'backingOff')

  function enter(call, phase, ms?, then?) {
    clock.clearTimeout(call.timer)
    call.phase = phase
    if (ms !== undefined) call.timer = clock.setTimeout(then, ms)
  }

  function start(call) {
    const attempt = { call, isMuted: false, isUndone: false }
    call.attempts.push(attempt)
    enter(call, 'running', call.policy.timeout, () => fail(call, 'timeout'))
  }

  function abandon(call) {
    const attempt = call.attempts.at(-1)
    if (attempt) Object.assign(attempt, { isMuted: true, isUndone: !!call.policy.rollback })
  }

  function end(ending, outcome) {
    for (const call of ending) {
      enter(call, 'ended')
      call.outcome = outcome
      if (!outcome.startsWith('result')) abandon(call)
    }
    const joiners = unfinished().filter((call) => ending.includes(call.leader))
    if (joiners.length) end(joiners, outcome)
    for (const call of unfinished()) {
      if (call.phase === 'queued' && working(call).length < (call.policy.limit ?? 1)) start(call)
    }
  }

  function fail(call, outcome) {
    const { times = 0, delay } = call.policy.retry ?? {}
    if (call.attempts.length > times) return end([call], outcome)
    abandon(call)
    enter(call, 'backingOff', delay, () => start(call))
  }

  function admit(call) {
    const { concurrency, limit = 1 } = call.policy
    const others = working(call)
    if (concurrency === 'queue' && others.length >= limit) return enter(call, 'queued')
    if (concurrency === 'drop' && others.length) return end([call], 'dropped')
    if (concurrency !== 'join' || !others.length) return start(call)
    call.leader = others[0]
    enter(call, 'joined')
  }

  const isCurrent = (attempt) => !attempt.isMuted && !attempt.call.outcome

  return {
    calls,
    clock,
    fire(name, key) {
      const policy = policies[name]
      const lane = policy.key ? `${name} ${key}` : name
      const call = { id: calls.length, name, key, lane, policy, attempts: [] }
      const phases = policy.concurrency === 'latest' ? ['running', 'backingOff'] : []
      end(beside(call, 'debouncing', ...phases), 'superseded')
      calls.push(call)
      if (policy.debounce === undefined) admit(call)
      else enter(call, 'debouncing', policy.debounce, () => admit(call))
    },
    write(update, attempt?) {
      if (!attempt?.isMuted) writes.push({ update, attempt })
    },
    resolve: (attempt) => isCurrent(attempt) && end([attempt.call], `result ${attempt.call.id}`),
    reject: (attempt) => isCurrent(attempt) && fail(attempt.call, `error ${attempt.call.id}`),
    cancel: (picks) => end(unfinished().filter(picks), 'aborted'),
    reset() {
      end(unfinished(), 'aborted')
      calls.flatMap((call) => call.attempts).forEach((attempt) => (attempt.isMuted = true))
      writes = []
    },
    /** The surviving writes, replayed on the first value. */
    replay: (first) =>
      writes
        .filter(({ attempt }) => !attempt?.isUndone)
        .reduce(
          (value, { update }) => (typeof update === 'function' ? update(value) : update),
          first,
        ),
  }
}
