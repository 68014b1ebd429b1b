import { flow, fromHandler, fromPath } from 'tide-machine'
import type { Tide } from 'tide-machine'
import { setup } from 'xstate'
import type { State } from '../store/state'
import type { Context } from '../store/tide'
import { isUnsaved } from './state'

async function save(_: void, { api, get, set }: Context): Promise<void> {
  const draft = get('editor.draft')
  // A request that fails may still have arrived.
  set('editor.saved', null)
  await api.saveDraft(draft)
  set('editor.saved', draft)
}

// It follows the draft and not the actions, so an undo or a finished upload is saved as typing is.
// One save runs at a time, so the server never takes an older draft after a newer one.
export default flow((tide: Tide<State>) =>
  setup({
    types: { events: {} as { type: 'changed' } | { type: 'saveNow' }, tags: {} as 'busy' },
    actors: { watch: fromPath('editor.draft', 'changed'), save: fromHandler(save) },
    guards: { needsSaving: () => !!tide.get('session') && tide.get(isUnsaved) },
    delays: { pause: 800, backOff: 5000 },
  }).createMachine({
    id: 'autosave',
    invoke: { src: 'watch' },
    initial: 'checking',
    states: {
      checking: { always: [{ guard: 'needsSaving', target: 'waiting' }, { target: 'saved' }] },
      saved: { on: { changed: 'checking' } },
      waiting: {
        tags: 'busy',
        after: { pause: 'saving' },
        on: { changed: 'checking', saveNow: 'saving' },
      },
      saving: { tags: 'busy', invoke: { src: 'save', onDone: 'checking', onError: 'failed' } },
      failed: { after: { backOff: 'saving' }, on: { saveNow: 'saving' } },
    },
  }),
)
