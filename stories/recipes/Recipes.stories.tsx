import type { Meta, StoryObj } from '@storybook/react-vite'
import type { ComponentType, ReactNode } from 'react'
import type { Tide, TideOptions } from 'tide-machine'
import type { Backend } from '../shared/backend'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { mailBackend, orderBackend, reportBackend } from './api'
import * as deepField from './DeepField'
import * as fireOnMount from './FireOnMount'
import * as formErrors from './FormErrors'
import * as largeResponse from './LargeResponse'
import * as refetch from './Refetch'
import * as siblings from './Siblings'
import * as sound from './Sound'
import * as toggle from './Toggle'
import * as twoGrids from './TwoGrids'
import './recipes.css'

/** What each recipe's file exports. */
interface Recipe<Store> {
  create: (options: Pick<TideOptions, 'inspect'>) => Store
  TideProvider: ComponentType<{ tide: Store; children?: ReactNode }>
  App: ComponentType
}

interface PageProps {
  title: string
  hint: string
  backend?: Backend<never>
  children: ReactNode
}

function Page({ backend, ...props }: PageProps) {
  if (backend) return <Scene backend={backend} {...props} />
  return (
    <main className="page narrow stack">
      <header>
        <h1>{props.title}</h1>
        <p className="muted">{props.hint}</p>
      </header>
      {props.children}
    </main>
  )
}

function story<State, Actions>(
  { create, TideProvider, App }: Recipe<Tide<State, Actions>>,
  page: Omit<PageProps, 'children'>,
): StoryObj {
  const render = () => (
    <Workbench create={create}>
      {(tide) => (
        <TideProvider tide={tide}>
          <div className="recipe">
            <Page {...page}>
              <App />
            </Page>
          </div>
        </TideProvider>
      )}
    </Workbench>
  )
  return { render }
}

export default { title: 'Recipes' } satisfies Meta

export const Toggle = story(toggle, {
  title: 'One toggle action',
  hint: 'The checkbox and the button fire the same action, each with its own path.',
})

export const TwoGrids = story(twoGrids, {
  title: 'A reusable grid',
  hint: 'One grid that knows nothing of the store, with two sets of data and actions.',
})

export const DeepField = story(deepField, {
  title: 'A deep text field',
  hint: 'The field is six components down, and none of them passes a prop.',
})

export const Siblings = story(siblings, {
  title: 'A search bar and a list',
  hint: "The query is in the store. The checkbox is the list's own state.",
})

export const FireOnMount = story(fireOnMount, {
  title: 'Fetching on mount',
  hint: 'The inbox loads as it opens. Open it again within ten seconds, and it makes no request.',
  backend: mailBackend,
})

export const Refetch = story(refetch, {
  title: 'Fetching again',
  hint: 'The orders follow the user. Change user while a request is on its way.',
  backend: orderBackend,
})

export const Sound = story(sound, {
  title: 'A sound when a list grows',
  hint: 'Turn your sound on. No action here knows about the chime.',
})

export const FormErrors = story(formErrors, {
  title: 'Form errors',
  hint: 'Both fields and the button share one validation, which runs once for each change.',
})

export const LargeResponse = story(largeResponse, {
  title: 'One large response',
  hint: 'Each load brings all 60 stations. Only the one whose level has changed renders again.',
  backend: reportBackend,
})
