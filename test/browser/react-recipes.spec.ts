import { expect, test } from './story'
import { serveApp } from './viteApp'

/** What the page of the docs leaves to the reader. */
const SHELL = {
  'index.html': `<link rel="icon" href="data:,"><div id="root"></div>
    <script type="module" src="/main.tsx"></script>`,
  'main.tsx': `
    import { StrictMode } from 'react'
    import { createRoot } from 'react-dom/client'
    import { App } from './App'
    import { tide } from './tide'
    window.tide = tide
    createRoot(document.getElementById('root')).render(<StrictMode><App /></StrictMode>)`,
  'App.tsx': `
    import { useState } from 'react'
    import { Count } from './Count'
    import { Finish } from './Finish'
    import { NoteForm } from './NoteForm'
    import { QuickNote } from './QuickNote'
    import { Room } from './Room'
    import { useValue } from './tide'
    export function App() {
      const [isInRoom, setInRoom] = useState(false)
      const [isDone, setDone] = useState(false)
      return <>
        <ul>{useValue('notes').map((note, index) => <li key={index}>{note}</li>)}</ul>
        <Count /><QuickNote /><NoteForm />
        {isDone ? <h1>Done</h1> : <Finish form={new FormData()} onDone={() => setDone(true)} />}
        <button onClick={() => setInRoom(!isInRoom)}>Room</button>
        {isInRoom && <Room><h2>Inside</h2></Room>}
      </>
    }`,
  'Count.tsx': `
    import { createHooks } from 'tide-machine/react'
    import { tide } from './tide'
    const { wrap } = createHooks(tide)
    const View = ({ notes }) => <output>{notes}</output>
    export const Count = wrap(View, { notes: true }, { notes: ({ length }) => length + ' notes' })`,
  'late.ts': `export const name = () => 'first'`,
}

let app
test.describe.configure({ mode: 'serial' })
test.beforeAll(async () => void (app = await serveApp('docs/react.md', SHELL)))
test.afterAll(() => app.close())

/** Opens the app. Requests wait for `answer`, and sockets are counted. */
async function open(page) {
  const requests = []
  const sockets = { opened: 0, closed: 0 }
  await page.route('**/api/notes', (route) => void requests.push(route))
  await page.routeWebSocket('**/api/chat', (socket) => {
    sockets.opened++
    socket.onClose(() => sockets.closed++)
  })
  await page.goto(app.url)
  await expect(page.getByRole('status')).toHaveText('0 notes')
  async function answer(response) {
    await expect.poll(() => requests.length).toBe(1)
    await requests.pop().fulfill(response)
  }
  return { sockets, answer, notes: page.getByRole('listitem') }
}

const click = (page, name) => page.getByRole('button', { name }).click()
// Not `ok`, and unlike a 500 no error in the console.
const REFUSAL = { status: 300 }

test('a form survives a double submit and a failure', async ({ page }) => {
  const { answer, notes } = await open(page)
  const button = page.getByRole('button', { name: 'Remind me' })
  await button.evaluate(({ form }) => (form.requestSubmit(), form.requestSubmit()))
  await expect(button).toBeDisabled()
  await answer({ body: 'Call back' })
  await button.click()
  await answer(REFUSAL)
  await expect(page.getByRole('alert').first()).toHaveText('The note was not saved.')
  await expect(notes).toHaveText(['Call back'])
})

test('with useActionState, a failure keeps the text and a success clears it', async ({ page }) => {
  const { answer, notes } = await open(page)
  const field = page.getByLabel('Note')
  await field.fill('Buy tea')
  await click(page, 'Save')
  await answer(REFUSAL)
  await expect(field).toHaveAttribute('value', 'Buy tea')
  await expect(field).toHaveValue('Buy tea')
  await click(page, 'Save')
  await answer({ body: 'Buy tea' })
  await expect(notes).toHaveText(['Buy tea'])
  await expect(field).toHaveValue('')
})

test('a transition goes on only after a success', async ({ page }) => {
  const { answer } = await open(page)
  await click(page, 'Finish')
  await click(page, 'Saving…')
  await answer(REFUSAL)
  await click(page, 'Finish')
  await answer({ body: 'Last' })
  await expect(page.getByRole('heading')).toHaveText('Done')
})

test('a store in a component opens one socket under StrictMode, and closes it', async ({
  page,
}) => {
  const { sockets } = await open(page)
  for (const visits of [1, 2]) {
    await click(page, 'Room')
    await expect.poll(() => sockets).toEqual({ opened: visits, closed: visits - 1 })
    await click(page, 'Room')
    await expect.poll(() => sockets).toEqual({ opened: visits, closed: visits })
  }
})

test('edits keep the state and the one store, until the first state is edited', async ({
  page,
}) => {
  const { answer, notes, sockets } = await open(page)
  const fire = (name) => page.evaluate((name) => window.tide.fire(name).then(String), name)
  async function edit(...change) {
    const updated = page.waitForEvent('console', (line) => /hot updated: \/tide/.test(line.text()))
    app.edit(...change)
    await updated
  }
  await fire('chat.join')
  await click(page, 'Remind me')
  await answer({ body: 'Old' })

  await edit('notes.ts', '[...notes, note]', '[...notes, note.toUpperCase()]')
  await click(page, 'Remind me')
  await answer({ body: 'New' })
  await expect(notes).toHaveText(['Old', 'NEW'])
  expect(sockets).toEqual({ opened: 1, closed: 0 })

  await edit('chat.ts', '100', '200')
  await fire('chat.join')
  await expect.poll(() => sockets).toEqual({ opened: 2, closed: 1 })

  await edit('tide.ts', '{ notes, chat }', "{ notes, chat, late: () => import('./late') }")
  expect(await fire('late.name')).toBe('first')
  await edit('late.ts', 'first', 'second')
  expect(await fire('late.name')).toBe('second')

  app.edit('Count.tsx', "' notes'", "' in all'")
  await expect(page.getByRole('status')).toHaveText('2 in all')
  expect(sockets).toEqual({ opened: 2, closed: 1 })

  app.edit('state.ts', '[] as', "['First'] as")
  await expect(notes).toHaveText(['First'])
})
