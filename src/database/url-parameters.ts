/** The parameters of a database URL. Drivers spell one name as `ssl-mode`, `ssl_mode` or `sslMode`, and all match. */
import { SetupError } from "../domain/errors.js";

export interface UrlParameter {
  /** As the URL spells it. */
  readonly name: string;
  readonly value: string;
}

const simplified = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");

export class UrlParameters {
  /** Those that have not been taken yet. */
  private remaining: readonly UrlParameter[];

  /** `setting` names the URL in errors, which never repeat a value: it may be a password. */
  constructor(
    parameters: URLSearchParams,
    private readonly setting: string,
  ) {
    this.remaining = Array.from(parameters, ([name, value]) => ({ name, value }));
  }

  /** Removes the parameters that have one of these names, and gives them in the URL's order. */
  take(...names: string[]): UrlParameter[] {
    const wanted = names.map(simplified);
    const taken = this.remaining.filter(({ name }) => wanted.includes(simplified(name)));
    this.remaining = this.remaining.filter((parameter) => !taken.includes(parameter));
    return taken;
  }

  /** The same, giving the first one's value. */
  takeValue(...names: string[]): string | undefined {
    return this.take(...names)[0]?.value;
  }

  /** What `meanings` holds for the parameter's value. */
  meaningOf<Meaning>({ name, value }: UrlParameter, meanings: Readonly<Record<string, Meaning>>): Meaning {
    const match = Object.entries(meanings).find(([word]) => simplified(word) === simplified(value));
    if (!match) throw this.refusal(`${name} must be one of ${Object.keys(meanings).join(", ")}`);
    return match[1];
  }

  /** An unknown parameter may be a misspelt request for TLS, so it is refused. `ignored` lists harmless ones, with spaces. */
  refuseUnknown(ignored: string, suggested: string): void {
    this.take(...ignored.trim().split(/\s+/));
    const [unknown] = this.remaining;
    if (!unknown) return;
    // A ? or an & in a password turns the rest of it into parameters.
    const mayBePassword = this.remaining.some(({ name, value }) => `${name}${value}`.includes("@"));
    throw this.refusal(
      mayBePassword || !/^[\w.-]+$/.test(unknown.name)
        ? "it has an unknown parameter. Percent-encode special characters in the password"
        : `it takes no parameter ${unknown.name}. Remove it, or use ${suggested}`,
    );
  }

  refusal(problem: string): SetupError {
    return badUrl(this.setting, problem);
  }
}

export function badUrl(setting: string, problem: string): SetupError {
  return new SetupError(`Bad setting ${setting}: ${problem}.`);
}
