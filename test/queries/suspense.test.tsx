// @vitest-environment jsdom
import { act, fireEvent, waitFor } from '@testing-library/react'
import { createRef, startTransition, Suspense, useState } from 'react'
import { query } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { tick } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'
import { withQuery } from './support'

watchConsole()

async function suspended(options?, ids = ['a']) {
  const store = withQuery(options, { path: (id) => ['posts', id] })
  const { useQuery, useValue } = createHooks(store.tide)
  const boundary = createRef()
  const screen = {}
  function Post({ id }) {
    useQuery('q.load', id, { suspend: true })
    return useValue(['posts', id])
  }
  const retry = () => boundary.current.setState({ error: undefined })
  function Page() {
    const [shown, show] = useState(ids)
    screen.show = show
    return (
      <div onClick={retry}>
        <Boundary ref={boundary}>
          <Suspense fallback="Fallback">
            {shown.map((id, index) => (
              <Post key={index} id={id} />
            ))}
          </Suspense>
        </Boundary>
      </div>
    )
  }
  const { container } = await act(async () => renderStrictly(<Page />))
  return {
    ...store,
    store,
    container,
    retry,
    show: (next) => screen.show(next),
    answer: (value) => act(() => store.answer(value)),
    refuse: () => act(() => store.refuse()),
  }
}

test.each([{}, { keep: 0 }])(
  'readers suspend on one request, and the reveal makes no other (%j)',
  async (options) => {
    const { container, clock, requests, answer } = await suspended(options, ['a', 'a'])
    expect(container.textContent).toBe('Fallback')
    await answer('A')
    await act(async () => clock.increment(1e6))
    expect([container.textContent, requests.length]).toEqual(['AA', 1])
  },
)

test('a slow sibling does not make an answered key load again', async () => {
  const { container, clock, requests, answer } = await suspended({}, ['a', 'b'])
  await act(async () => (requests[0].resolve('A'), tick()))
  clock.increment(5000)
  await answer('B')
  expect([container.textContent, requests.length]).toEqual(['AB', 2])
})

test('a refetch and its failure leave the screen, and a later mount refetches', async () => {
  const { tide, container, requests, show, answer, refuse } = await suspended()
  await answer('A')
  await act(async () => show([]))
  await act(async () => show(['a']))
  expect([container.textContent, requests.length]).toEqual(['A', 2])
  await refuse()
  act(() => tide.invalidate())
  expect([container.textContent, requests.length]).toEqual(['A', 3])
})

test('in a transition the old screen stays', async () => {
  const { container, requests, show, answer } = await suspended()
  await answer('A')
  await act(async () => startTransition(() => show(['b'])))
  expect(container.textContent).toBe('A')
  await answer('B')
  expect([container.textContent, requests.length]).toEqual(['B', 2])
})

test('`has` reveals before the answer', async () => {
  const { tide, container, requests } = await suspended({ has: (id, get) => get(['posts', id]) })
  await act(async () => tide.set('posts.a', 'From a list'))
  expect([container.textContent, requests.length]).toEqual(['From a list', 1])
})

test('a failure goes to the boundary, and each of its resets tries once', async () => {
  const { container, requests, retry, answer, refuse } = await suspended()
  for (const count of [1, 2]) {
    await refuse()
    expect([container.textContent, requests.length]).toEqual(['500', count])
    await act(async () => retry())
  }
  await answer('A')
  expect([container.textContent, requests.length]).toEqual(['A', 3])
})

test('on React’s own scheduler too, while other updates interrupt it', async () => {
  const { store, container, requests, show } = await suspended()
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  for (const count of [1, 2]) {
    await store.refuse()
    for (let update = 0; update < 5; update++) await (show(['a']), tick())
    await waitFor(() => expect(container.textContent).toBe('500'))
    expect(requests).toHaveLength(count)
    fireEvent.click(container.firstChild)
    await waitFor(() => expect(requests).toHaveLength(count + 1))
  }
})

test('a prefetch that has failed is tried again, not thrown', async () => {
  const { tide, container, show, answer, refuse } = await suspended({}, [])
  tide.fire('q.load', 'a')
  await refuse()
  await act(async () => show(['a']))
  await answer('A')
  expect(container.textContent).toBe('A')
})

test('a reset suspends the screen until it has loaded again', async () => {
  const { tide, container, requests, answer } = await suspended({ fresh: 1e6 })
  await answer('A')
  await act(async () => (tide.reset(), tick()))
  await answer('B')
  expect([container.textContent, requests.length]).toEqual(['B', 2])
})

test('a request that resets the store is repeated once, and then its failure shows', async () => {
  const { container, requests } = await suspended()
  for (const request of requests) {
    if (requests.length > 5) break
    await act(async () => (request.context.reset(), request.reject(new Error('401')), tick()))
    await act(tick)
  }
  expect([container.textContent, requests.length]).toEqual(['401', 2])
})

test('boundaries that wait for each other under one Suspense ask once each', async () => {
  const { tide, clock, requests } = withQuery({}, { path: (id) => ['posts', id] })
  const { useQuery } = createHooks(tide)
  const Post = ({ id }) => void useQuery('q.load', id, { suspend: true })
  const posts = ['a', 'b'].map((id) => (
    <Boundary key={id}>
      <Post id={id} />
    </Boundary>
  ))
  const { container } = await act(async () => renderStrictly(<Suspense>{posts}</Suspense>))
  for (const { data, reject } of [...requests]) {
    clock.increment(1000)
    await act(async () => (reject(new Error(data)), tick()))
  }
  expect([container.textContent, requests.length]).toEqual(['ab', 2])
})

test('a boundary that resets itself as the browser comes online tries again', async () => {
  const { requests, retry, refuse } = await suspended()
  await refuse()
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  window.dispatchEvent(new Event('online'))
  retry()
  await waitFor(() => expect(requests).toHaveLength(2))
})

test('a boundary’s reset imports a lazy module again', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  const q = vi.fn(async () => ({ load: query({}, () => 'A') })).mockRejectedValueOnce(new Error())
  const { useQuery } = withHooks({ actions: { q } })
  const Post = () => useQuery('q.load', 1, { suspend: true }).data
  const boundary = createRef()
  const page = (
    <Boundary ref={boundary}>
      <Suspense>
        <Post />
      </Suspense>
    </Boundary>
  )
  const { container } = await act(async () => renderStrictly(page))
  expect([container.textContent, q.mock.calls.length]).toEqual(['load-failed', 1])
  vi.advanceTimersByTime(1000)
  await act(async () => boundary.current.setState({ error: undefined }))
  expect(container.textContent).toBe('A')
})

test('a key whose data another has forgotten suspends again', async () => {
  const forget = (id, { remove }) => remove(['posts', id])
  const { tide, clock, others, answer } = withQuery(
    { keep: 1, forget },
    { path: (id) => ['posts', id] },
  )
  tide.fire('q.other', 'a')
  others[0].resolve('A')
  tide.fire('q.load', 'a')
  await answer('A')
  clock.increment(1)
  const { useQuery } = createHooks(tide)
  const Post = () => void useQuery('q.other', 'a', { suspend: true })
  const page = (
    <Suspense fallback="Fallback">
      <Post />
    </Suspense>
  )
  expect((await act(async () => renderStrictly(page))).container.textContent).toBe('Fallback')
})
