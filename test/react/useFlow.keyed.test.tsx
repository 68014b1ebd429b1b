// @vitest-environment jsdom
import { act, fireEvent, render } from '@testing-library/react'
import { lazy, memo, Suspense } from 'react'
import { renderToString } from 'react-dom/server'
import { createHooks } from 'tide-machine/react'
import { expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { uploadFlow } from '../flows/uploads'
import { deferred, rejection, setUp } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

function createList({ useFlow, useFlowKeys }) {
  const renders = []
  const Row = memo(function Row({ id }) {
    renders.push(id)
    const { label } = useFlow(['upload', id], ({ status, value }) => ({
      label: status === 'error' ? 'crashed' : value,
    }))
    return `${JSON.stringify(id)} ${label};`
  })
  function List() {
    renders.push('list')
    return useFlowKeys('upload').map((id) => <Row key={id} id={id} />)
  }
  return { List, renders }
}

test('an event renders its own row, and only a change of keys renders the list', async () => {
  const { tide, ...hooks } = withHooks({ actions: { upload: uploadFlow().upload } })
  const { List, renders } = createList(hooks)
  const { container } = render(<List />)
  async function after(step) {
    renders.length = 0
    await act(async () => void step())
    return [container.textContent, ...renders]
  }
  const spawn = (id) => tide.spawn('upload', { id })
  const fire = (type, key) => tide.fire(`upload.${type}`, undefined, { key })
  expect(await after(() => ['b', 1].map(spawn))).toEqual(['"b" idle;1 idle;', 'list', 'b', 1])
  expect(await after(() => fire('send', '1'))).toEqual(['"b" idle;1 sending;', 1])
  expect(await after(() => rejection(fire('crash', 'b')))).toEqual(['"b" crashed;1 sending;', 'b'])
  expect(await after(() => ['b', 1].map(spawn))).toEqual(['"b" idle;1 sending;', 'b'])
  expect(await after(() => tide.restart('upload', 1))).toEqual(['"b" idle;1 idle;', 1])
  expect(await after(() => tide.dismiss('upload', 'b'))).toEqual(['1 idle;', 'list'])
  expect(await after(tide.reset)).toEqual(['', 'list'])
  expect(await after(tide.reset)).toEqual([''])
  expect(await after(() => spawn('c'))).toEqual(['"c" idle;', 'list', 'c'])
})

test('follows a key before, while and after it has an instance, and outlives no instance', async () => {
  const { tide, useFlow, useAction } = withHooks({ actions: { upload: uploadFlow().upload } })
  const selector = vi.fn((snapshot) => snapshot.value)
  function Row({ id }) {
    const { fire, status } = useAction('upload.send', id)
    return (
      <button onClick={() => fire()}>{`${useFlow(['upload', id], selector)} ${status}`}</button>
    )
  }
  const { container, rerender, unmount } = renderStrictly(<Row id="a" />)
  expect([container.textContent, selector.mock.calls]).toEqual(['undefined idle', []])
  const [, other] = await act(() =>
    Promise.all(['a', 'b'].map((id) => tide.spawn('upload', { id }))),
  )
  fireEvent.click(container.firstChild)
  expect(container.textContent).toBe('sending pending')
  await act(async () => tide.dismiss('upload', 'a'))
  expect(container.textContent).toBe('undefined idle')
  rerender(<Row id="b" />)
  expect(container.textContent).toBe('idle idle')
  unmount()
  expect(other.getSnapshot().status).toBe('active')
})

test('suspends while the module loads', async () => {
  const { promise, resolve } = deferred()
  const { tide, ...hooks } = withHooks({ actions: { upload: () => promise } })
  const { List } = createList(hooks)
  const { container } = await act(async () =>
    renderStrictly(
      <Suspense fallback="…">
        <List />
      </Suspense>,
    ),
  )
  expect(container.textContent).toBe('…')
  tide.spawn('upload', { id: 1 })
  await act(async () => resolve(uploadFlow().upload))
  expect(container.textContent).toBe('1 idle;')
})

test('a boundary that hydrates late matches the server, then catches up', async () => {
  const { TideProvider, ...hooks } = createHooks()
  const { List } = createList(hooks)
  const [server, tide] = [1, 2].map(() => setUp({ actions: { upload: uploadFlow().upload } }).tide)
  for (const store of [server, tide]) store.spawn('upload', { id: 1 })
  const app = (store, Child) => (
    <TideProvider tide={store}>
      <Suspense>
        <p>
          <Child />
        </p>
      </Suspense>
    </TideProvider>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(app(server, List))
  const served = container.querySelector('p')
  const code = deferred()
  await act(async () =>
    renderStrictly(
      app(
        tide,
        lazy(() => code.promise),
      ),
      { container, hydrate: true },
    ),
  )
  tide.dismiss('upload', 1)
  tide.spawn('upload', { id: 2 })
  await act(async () => code.resolve({ default: List }))
  expect([container.querySelector('p') === served, served.textContent]).toEqual([true, '2 idle;'])
})

test.each([
  ['no key for a keyed flow', ({ useFlow }) => useFlow('upload')],
  ['a key for a single one', ({ useFlow }) => useFlow(['single', 1])],
  ['the keys of a single one', ({ useFlowKeys }) => useFlowKeys('single')],
])('%s is refused', (_, useWrongly) => {
  const hooks = withHooks({ actions: { upload: uploadFlow().upload, single: createMachine({}) } })
  const Wrong = () => useWrongly(hooks)
  expect(
    render(
      <Boundary>
        <Wrong />
      </Boundary>,
    ).container.textContent,
  ).toBe('bad-option')
})
