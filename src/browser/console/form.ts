import { nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { field, type Field } from "./fields.js";
import { failure, messageOf } from "./states.js";

/**
 * A form's state: what was typed, whether it is being sent, and why that failed. What was typed stays through refreshes
 * and failures, while a field that was not touched follows the stored value.
 */
export class Form {
  isBusy = false;
  /** By name, the fields that were edited. */
  typed: Readonly<Record<string, string | undefined>> = {};
  private failed: { readonly error: unknown; readonly fieldName: string | undefined } | undefined;

  constructor(private readonly host: Pick<ReactiveControllerHost, "requestUpdate">) {}

  /** The last failure, unless a field shows it. */
  get failure(): unknown {
    return this.failed && this.failed.fieldName === undefined ? failure(this.failed.error) : nothing;
  }

  /** `options.value` is shown until the field is edited. */
  field(name: string, options: Field): TemplateResult {
    const { failed } = this;
    return field({
      ...options,
      value: this.typed[name] ?? options.value,
      problem: options.problem ?? (failed?.fieldName === name ? messageOf(failed.error) : undefined),
      onInput: (text) => this.edit({ [name]: text }),
    });
  }

  /** Undefined puts a field back to the stored value. */
  edit(changes: Form["typed"]): void {
    this.typed = { ...this.typed, ...changes };
    this.failed = undefined;
    this.host.requestUpdate();
  }

  reset(): void {
    this.typed = {};
    this.edit({});
  }

  /** Does nothing while earlier work is under way. A failure is shown at the named field, or else in `failure`. */
  async run(work: () => Promise<unknown>, fieldName?: string): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    this.edit({});
    await work().catch((error: unknown) => (this.failed = { error, fieldName }));
    this.isBusy = false;
    this.host.requestUpdate();
  }

  /** A listener for the `submit` event, which calls `run`. */
  onSubmit(work: () => Promise<unknown>, fieldName?: string): (event: Event) => void {
    return (event) => {
      event.preventDefault();
      void this.run(work, fieldName);
    };
  }
}
