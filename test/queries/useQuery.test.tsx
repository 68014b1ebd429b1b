// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { query } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { describe, expect, test, vi } from 'vitest'
import { Suspense, useEffect } from 'react'
import { deferred, tick } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'
import { withQuery } from './support'

watchConsole()

function withPost(options?, storeOptions?) {
  const store = withQuery(options, { path: (id) => ['posts', id], ...storeOptions })
  const hooks = createHooks(store.tide)
  const seen = []
  function Post({ id = 'a', ...given }) {
    const handle = hooks.useQuery('q.load', id, given)
    const text = hooks.useValue(['posts', id])
    seen.push(handle)
    return <p>{handle.isLoading ? 'Loading' : (text ?? handle.error?.message ?? 'Nothing')}</p>
  }
  const answer = (value) => act(() => store.answer(value))
  return { ...store, ...hooks, Post, seen, answer, refuse: () => act(() => store.refuse()) }
}

const has = (id, get) => get(['posts', id]) !== undefined

test('many readers, StrictMode and a quick remount make one request, loading from the first render', async () => {
  const { Post, seen, requests, answer } = withPost()
  const readers = (key) => [1, 2, 3].map((number) => <Post key={`${key}${number}`} />)
  const { container, rerender } = renderStrictly(readers('first'))
  rerender(readers('second'))
  expect(seen.every(({ isLoading }) => isLoading)).toBe(true)
  expect(seen.at(-1).isFetching).toBe(true)
  await answer('A')
  expect([container.textContent, requests.length]).toEqual(['AAA', 1])
  expect(seen.at(-1)).toEqual({
    data: 'A',
    isLoading: false,
    isFetching: false,
    refetch: seen.at(-1).refetch,
  })
})

test('a handler that answers at once runs once', () => {
  const handler = vi.fn()
  const { useQuery } = withHooks({ actions: { q: { load: query({}, handler) } } })
  const Reader = () => void useQuery('q.load', { tags: ['inline'] })
  renderStrictly([<Reader key={1} />, <Reader key={2} />])
  expect(handler).toHaveBeenCalledOnce()
})

test('a new key aborts the old request, and a cached one shows at once', async () => {
  const { Post, requests, answer } = withPost()
  const { container, rerender } = renderStrictly(<Post id="a" />)
  await answer('A')
  rerender(<Post id="b" />)
  expect(container.textContent).toBe('Loading')
  rerender(<Post id="a" />)
  expect(container.textContent).toBe('A')
  await act(tick)
  expect(requests.map(({ data, context }) => [data, context.signal.aborted])).toEqual([
    ['a', false],
    ['b', true],
    ['a', false],
  ])
})

test('a disabled hook loads nothing, and does not look at its data', async () => {
  const { Post, useQuery, requests } = withPost()
  const Odd = () => `${useQuery('q.load', () => {}, { enabled: false }).isLoading}`
  const { container, rerender } = renderStrictly(
    <>
      <Post enabled={false} suspend />
      <Odd />
    </>,
  )
  expect([container.textContent, requests.length]).toEqual(['Nothingfalse', 0])
  rerender(
    <>
      <Post enabled />
      <Odd />
    </>,
  )
  expect([container.textContent, requests.length]).toEqual(['Loadingfalse', 1])
})

test('a failure shows, also to an error screen that reads the key, until refetch', async () => {
  const { Post, useQuery, seen, requests, answer, refuse } = withPost()
  const Page = () => (useQuery('q.load', 'a').error ? <Post /> : 'Fine')
  const { container } = renderStrictly(<Page />)
  await refuse()
  expect([container.textContent, requests.length]).toEqual(['500', 1])
  let refetched
  act(() => void (refetched = seen.at(-1).refetch()))
  await answer('A')
  expect([await refetched, container.textContent]).toEqual(['A', 'Fine'])
})

test('`has` ends the loading as soon as the tree has something, and makes no key fresh', async () => {
  const { tide, Post, requests } = withPost({ has, fresh: 1e6 }, { state: { posts: { b: 'B' } } })
  const { container } = renderStrictly(
    <>
      <Post id="a" />
      <Post id="b" />
    </>,
  )
  expect([container.textContent, requests.length]).toEqual(['LoadingB', 2])
  act(() => tide.set('posts.a', 'A'))
  expect(container.textContent).toBe('AB')
})

test('a first answer that was held back whole is nothing to show yet', async () => {
  const { Post, change, answer } = withPost()
  const call = change('posts.a', 'Mine')
  const { container } = renderStrictly(<Post />)
  await answer('A')
  expect(container.textContent).toBe('Loading')
  await act(call.succeed)
  await answer('Mine')
  expect(container.textContent).toBe('Mine')
})

test('after a reset, a screen that stays loads again and one that goes does not', async () => {
  const { tide, Post, useValue, requests, answer } = withPost({ fresh: 1e6 })
  const Page = () => (
    <>
      {useValue('user') && <Post id="private" />}
      <Post />
    </>
  )
  tide.set('user', 'me')
  const { container } = renderStrictly(<Page />)
  await answer('A')
  await act(async () => tide.reset())
  await act(tick)
  expect(container.textContent).toBe('Loading')
  await answer('B')
  expect([container.textContent, requests.slice(2).map(({ data }) => data)]).toEqual(['B', ['a']])
})

test.each([
  ['at once', (reset) => reset(), 2],
  ['after a wait', (reset) => tick().then(reset), 5],
])('an effect that resets the store %s at each failure comes to an end', async (_, when, count) => {
  const { tide, useQuery, requests } = withPost()
  let resets = 0
  function Page() {
    const { error } = useQuery('q.load', 'a')
    useEffect(() => void (error && ++resets < 20 && when(tide.reset)), [error])
    return error ? 'Failed' : 'Loading'
  }
  const { container } = renderStrictly(<Page />)
  // `act` would hold back the effect.
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  for (let round = 0; round < 40; round++) {
    requests.at(-1).reject(new Error('401'))
    await tick()
    await tick()
  }
  expect([container.textContent, requests.length]).toEqual(['Failed', count])
  expect(resets).toBeLessThan(10)
})

test('a lazy module loads, and its failure is the hook’s error until refetch', async () => {
  const imports = []
  const { useQuery } = withHooks({
    actions: { q: () => imports[imports.push(deferred()) - 1].promise },
  })
  let handle
  const Reader = () => ((handle = useQuery('q.load')), null)
  renderStrictly(<Reader />)
  expect(handle.isLoading).toBe(true)
  await act(async () => imports[0].reject(new Error('offline')))
  expect([handle.isLoading, handle.error.code]).toEqual([false, 'load-failed'])
  act(() => void handle.refetch())
  expect(handle.isLoading).toBe(true)
  const handler = vi.fn(async () => 'A')
  await act(async () => imports[1].resolve({ load: query({}, handler) }))
  expect([handle.data, handle.error, handler.mock.calls.length]).toEqual(['A', undefined, 1])
})

test.each([
  ['what is no query', ['q.change']],
  ['data that is no key', ['q.load', () => {}]],
  ['an unknown option', ['q.load', 1, { suspense: true }]],
])('%s is a bad option', (_, args) => {
  const { useQuery } = withPost()
  const Reader = () => void useQuery(...args)
  expect(
    render(
      <Boundary>
        <Reader />
      </Boundary>,
    ).container.textContent,
  ).toBe('bad-option')
})

describe('on a server', () => {
  function page({ Post, TideProvider, tide }, props = {}) {
    return (
      <TideProvider tide={tide}>
        <Suspense fallback="Fallback">
          <Post {...props} />
        </Suspense>
      </TideProvider>
    )
  }

  test('a hook starts no request, and one that would suspend leaves its boundary to the browser', async () => {
    const app = withPost()
    expect(renderToString(page(app))).toContain('Loading')
    expect(renderToString(page(app, { suspend: true }))).toContain('Fallback')
    await tick()
    expect(app.requests).toEqual([])
  })

  test('what was fired renders, and hydrates without a fallback or a mismatch', async () => {
    const server = withPost({ has })
    server.tide.fire('q.load', 'a')
    await server.answer('A')
    const container = document.createElement('div')
    container.innerHTML = renderToString(page(server, { suspend: true }))
    const paragraph = container.querySelector('p')

    const browser = withPost({ has }, { state: server.tide.get() })
    const onRecoverableError = vi.fn()
    const root = await act(async () =>
      hydrateRoot(container, page(browser, { suspend: true }), { onRecoverableError }),
    )
    expect([paragraph.textContent, paragraph.parentNode]).toEqual(['A', container])
    expect(onRecoverableError).not.toHaveBeenCalled()
    await browser.answer('B')
    expect(paragraph.textContent).toBe('B')
    act(() => root.unmount())
  })

  test('hydration waits for a lazy module', async () => {
    const q = { load: query({ has }, () => deferred().promise) }
    const [server, browser] = [q, async () => q].map((module) => {
      const { useQuery } = withHooks({ state: { posts: { a: 'A' } }, actions: { q: module } })
      const Post = () => <p>{`${useQuery('q.load', 'a').isLoading}`}</p>
      return <Post />
    })
    const container = document.createElement('div')
    container.innerHTML = renderToString(server)
    const onRecoverableError = vi.fn()
    const root = await act(async () => hydrateRoot(container, browser, { onRecoverableError }))
    expect([container.textContent, onRecoverableError.mock.calls]).toEqual(['false', []])
    act(() => root.unmount())
  })
})
