/** What Hadoop's `fs.azure.*` properties say about one container. Those not named here tune speed. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { OptionReader, type RecordContext } from '../../functions/records/options.js';
import { checkAccess, isConfined } from '../access.js';
import type { BlobAddress } from './address.js';

export type Identity =
  | { readonly kind: 'anonymous' }
  | { readonly kind: 'key'; readonly key: string }
  | { readonly kind: 'signature'; readonly query: string }
  | { readonly kind: 'machine'; readonly clientId?: string }
  | {
      readonly kind: 'workload';
      readonly tenantId?: string;
      readonly clientId?: string;
      readonly tokenFilePath?: string;
    }
  | {
      readonly kind: 'application';
      readonly authorityHost: string;
      readonly tenantId: string;
      readonly clientId: string;
      readonly secret: string;
    };

/** All that tells one client from another. */
export interface AccountConfiguration {
  readonly account: string;
  readonly url: string;
  readonly identity: Identity;
  readonly maxTries: number;
}

const DEFAULT_RETRIES = 6;
const OAUTH = 'fs.azure.account.oauth2';

/** The messages leave the values out, which may be keys. */
const UNBUILT_PROPERTIES = [
  'fs.azure.account.keyprovider',
  'fs.azure.encryption.context.provider.type',
  'fs.azure.encryption.encoded.client-provided-key',
  'fs.azure.client-provided-encryption-key',
  'fs.azure.delegation.token.provider.type',
  'fs.azure.appendblob.directories',
  'fs.azure.page.blob.dir',
  `${OAUTH}.msi.endpoint`,
  `${OAUTH}.msi.authority`,
];

/** A container's value wins over its account's, and that over the general one. Options come first. */
class AccountProperties extends OptionReader {
  constructor(
    private readonly address: BlobAddress,
    private readonly context: RecordContext,
  ) {
    super({});
  }

  get hosts(): string[] {
    const { host, account, domain } = this.address;
    return [host, `${account}.dfs.${domain}`, `${account}.blob.${domain}`];
  }

  override text(name: string): string | undefined {
    const endings = [`.${this.address.container}.`, '.'].flatMap((before) =>
      this.hosts.map((host) => before + host),
    );
    return this.first([...endings, ''].map((ending) => name + ending));
  }

  first(keys: readonly string[]): string | undefined {
    const { options, settings } = this.context;
    const text = keys
      .map(
        (key) =>
          options.text(key) ??
          settings.values.get(key) ??
          settings.values.get(`spark.hadoop.${key}`),
      )
      .find((value) => value !== undefined)
      ?.trim();
    return text === '' ? undefined : text;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text !== undefined) return text;
    throw new SparkError('INVALID_OPTIONS', `Set ${name}.${this.address.host}.`);
  }
}

export async function configureAccount(
  address: BlobAddress,
  context: RecordContext,
): Promise<AccountConfiguration> {
  const { account, container, domain } = address;
  const properties = new AccountProperties(address, context);
  const unbuilt = UNBUILT_PROPERTIES.find((name) => properties.text(name) !== undefined);
  if (unbuilt) throw notImplemented(`the property ${unbuilt}`);
  properties.refuse({ 'fs.azure.enable.checksum.validation': ['false'] });
  const endpoint = endpointOf(properties, account);
  const identity = identityOf(properties, container);
  // SQL can name both addresses, and must not send requests wherever it likes by that.
  if (endpoint !== undefined) await checkAccess(`${endpoint}/${container}`, context.settings);
  if (identity.kind === 'application') {
    await checkAccess(`${identity.authorityHost}/${identity.tenantId}`, context.settings);
  }
  if (
    (identity.kind === 'machine' || identity.kind === 'workload') &&
    isConfined(context.settings)
  ) {
    const message = "A session with kindling.allowedPaths cannot use the machine's identity.";
    throw new SparkError('FORBIDDEN_OPERATION', message);
  }
  const retries = properties.integer('fs.azure.io.retry.max.retries') ?? DEFAULT_RETRIES;
  const url = endpoint ?? `https://${account}.blob.${domain}`;
  return { account, url, identity, maxTries: Math.max(0, retries) + 1 };
}

/** An emulator, which has no name for each account, takes the account as the start of the path. */
function endpointOf(properties: AccountProperties, account: string): string | undefined {
  const text = properties.text('fs.azure.abfs.endpoint');
  if (text === undefined) return undefined;
  const written = text.includes('://') ? text : `https://${text}`;
  const url = URL.canParse(written) ? new URL(written) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    const message = 'fs.azure.abfs.endpoint must be a web address, with no password or query.';
    throw new SparkError('INVALID_OPTIONS', message);
  }
  const path = url.pathname.replace(/\/+$/, '');
  const isEmulator = /^([\d.]+|\[.*\]|localhost)$/.test(url.hostname);
  return url.origin + (path === '' && isEmulator ? `/${account}` : path);
}

function identityOf(properties: AccountProperties, container: string): Identity {
  const type = properties.choice('fs.azure.account.auth.type', [
    'SharedKey',
    'SAS',
    'OAuth',
    'Custom',
  ]);
  if (type === 'Custom') throw notImplemented('fs.azure.account.auth.type=Custom');
  if (type === 'OAuth') return oauthIdentityOf(properties);
  const [keyName, tokenName] = ['fs.azure.account.key', 'fs.azure.sas.fixed.token'];
  if (type === 'SharedKey' || (!type && properties.text(keyName) !== undefined)) {
    return { kind: 'key', key: properties.required(keyName) };
  }
  const provider = properties.text('fs.azure.sas.token.provider.type');
  if (provider !== undefined && !provider.endsWith('.FixedSASTokenProvider')) {
    throw notImplemented(`the token provider ${provider}`);
  }
  const token =
    properties.first(properties.hosts.map((host) => `fs.azure.sas.${container}.${host}`)) ??
    (type ? properties.required(tokenName) : properties.text(tokenName));
  return token ? { kind: 'signature', query: token.replace(/^\?/, '') } : { kind: 'anonymous' };
}

function oauthIdentityOf(properties: AccountProperties): Identity {
  const provider = properties.required('fs.azure.account.oauth.provider.type');
  const clientId = properties.text(`${OAUTH}.client.id`);
  switch (provider.replace('org.apache.hadoop.fs.azurebfs.oauth2.', '')) {
    case 'MsiTokenProvider':
      return { kind: 'machine', clientId };
    case 'WorkloadIdentityTokenProvider': {
      const tenantId = properties.text(`${OAUTH}.msi.tenant`);
      const tokenFilePath = properties.text(`${OAUTH}.token.file`);
      return { kind: 'workload', tenantId, clientId, tokenFilePath };
    }
    case 'ClientCredsTokenProvider': {
      const name = `${OAUTH}.client.endpoint`;
      const parts = /^(https:\/\/[\w.:-]+)\/([\w.-]+)\/oauth2\//.exec(properties.required(name));
      if (!parts) {
        const message = `${name} must be https://login.microsoftonline.com/TENANT/oauth2/token.`;
        throw new SparkError('INVALID_OPTIONS', message);
      }
      return {
        kind: 'application',
        authorityHost: parts[1],
        tenantId: parts[2],
        clientId: properties.required(`${OAUTH}.client.id`),
        secret: properties.required(`${OAUTH}.client.secret`),
      };
    }
    default:
      throw notImplemented(`the token provider ${provider}`);
  }
}
