import { App } from "./app.js";
import { JobProgress } from "./job-progress.js";
import { SignIn } from "./sign-in.js";
import { Finder } from "./views/finder.js";
import { Lab } from "./views/lab.js";
import { Overview } from "./views/overview.js";
import { PatternCard } from "./views/pattern.js";
import { Patterns } from "./views/patterns.js";
import { Rankings } from "./views/rankings.js";
import { ReactantSettings } from "./views/reactant-settings.js";
import { ReactantView } from "./views/reactant.js";
import { Reactants } from "./views/reactants.js";
import { ReacterPicker } from "./views/reacter-picker.js";
import { ReacterView } from "./views/reacter.js";
import { RecordView } from "./views/record.js";
import { Stream } from "./views/stream.js";
import { TypeForm } from "./views/type-form.js";
import { Types } from "./views/types.js";
import { Unusual } from "./views/unusual.js";
import { Webhooks } from "./views/webhooks.js";

const ELEMENTS = {
  "sign-in": SignIn,
  jobs: JobProgress,
  overview: Overview,
  stream: Stream,
  rankings: Rankings,
  lab: Lab,
  unusual: Unusual,
  patterns: Patterns,
  pattern: PatternCard,
  reactants: Reactants,
  finder: Finder,
  reactant: ReactantView,
  "reactant-settings": ReactantSettings,
  "reacter-picker": ReacterPicker,
  reacter: ReacterView,
  types: Types,
  "type-form": TypeForm,
  record: RecordView,
  webhooks: Webhooks,
  app: App,
};

for (const [name, element] of Object.entries(ELEMENTS)) customElements.define(`console-${name}`, element);
