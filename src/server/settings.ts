import { UserError } from '../common/errors.js';
import { packagePath } from '../common/package-path.js';
import { DEFAULTS, type ServerOptions } from './options.js';

/** The options, checked, and with their defaults filled in. */
export type Settings = ServerOptions &
  Required<Pick<ServerOptions, keyof typeof DEFAULTS | 'models' | 'basePath'>>;

export function settingsOf(options: ServerOptions): Settings {
  const given: ServerOptions = Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  );
  const settings = { ...DEFAULTS, ...given };
  for (const token of [settings.token, settings.adminToken]) {
    // An unset shell variable arrives as an empty string, and must not open the server.
    if (token !== undefined && (token === '' || token !== token.trim())) {
      throw new UserError('BAD_OPTION', 'A token must not be empty, or start or end with a space.');
    }
  }
  const { keep = 0 } = settings;
  if (!Number.isSafeInteger(keep) || keep < 0)
    throw new UserError('BAD_OPTION', '"keep" must be a whole number of at least 0.');
  const publicUrl =
    settings.publicUrl === undefined ? undefined : webUrl('public URL', settings.publicUrl);
  const prefix = (settings.basePath ?? publicUrl?.pathname ?? '').replace(/^\/+|\/+$/g, '');
  const sample = settings.data === undefined ? [packagePath('sample/building.ifc')] : [];
  return {
    ...settings,
    models: settings.models ?? sample,
    basePath: prefix === '' ? '' : `/${prefix}`,
    publicUrl: publicUrl && publicUrl.origin + publicUrl.pathname.replace(/\/*$/, '/'),
    corsOrigins: settings.corsOrigins.map((origin) =>
      origin === '*' ? origin : webUrl('origin', origin).origin,
    ),
    allowedHosts: [...settings.allowedHosts, ...(publicUrl ? [publicUrl.hostname] : [])].map(
      (host) => host.toLowerCase().replace(/:\d+$/, ''),
    ),
  };
}

function webUrl(what: string, text: string): URL {
  if (URL.canParse(text) && /^https?:\/\//i.test(text)) return new URL(text);
  throw new UserError(
    'BAD_OPTION',
    `The ${what} ${JSON.stringify(text)} must start with http:// or https://.`,
  );
}
