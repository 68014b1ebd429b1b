import type { Meta, StoryObj } from '@storybook/react-vite'
import type { TideOptions } from 'tide-machine'
import { BackendPanel } from '../shared/BackendPanel'
import { Workbench } from '../shared/Workbench'
import { App as MagazineApp } from './App'
import { backend, endSession, fetchWithSettings, serverUrl } from './connection'
import { startMagazine } from './start'
import '../shared/scene.css'
import './story.css'

const create = (options: Pick<TideOptions, 'inspect'>) =>
  startMagazine({ fetch: fetchWithSettings, url: serverUrl(), ...options })

function Demo() {
  return (
    <Workbench create={create} hide={['session.token']}>
      {(magazine) => (
        <div className="magazine-story">
          <MagazineApp {...magazine} />
          <BackendPanel backend={backend} title="HTTP server">
            <button
              className="button"
              onClick={() => endSession(magazine.url, magazine.store.get('session.token'))}
            >
              End the session on the server
            </button>
            <p className="muted">
              Sign in and set /favourites to “By hand”. Make a favourite, then open its article: the
              answer does not undo it. Or upload pictures under Write, and read on meanwhile.
            </p>
          </BackendPanel>
        </div>
      )}
    </Workbench>
  )
}

export default { title: 'Magazine', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
