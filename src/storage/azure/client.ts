/** Clients of Microsoft's SDK, one for each configuration, and their failures. */
import {
  BlobServiceClient,
  type ContainerClient,
  StorageSharedKeyCredential,
} from '@azure/storage-blob';
import type { RecordContext } from '../../functions/records/options.js';
import { brokenConnection, ERROR_CODES } from '../download.js';
import type { BlobAddress } from './address.js';
import { type AccountConfiguration, configureAccount } from './configuration.js';

const MOST_CLIENTS = 64;
const WAITS = { retryDelayInMs: 200, maxRetryDelayInMs: 10_000 };

/** The parts of the SDK's errors that are looked at. */
interface SdkError extends Error {
  readonly statusCode?: number;
  readonly details?: { readonly errorCode?: string };
}

/** Holds nothing of the SDK's error but codes: that has the request, with its credentials. */
export class AzureFailure extends Error {
  /** None if no answer came. */
  readonly status: number | undefined;
  readonly code: string | undefined;
  /** Azure's own word for it, such as `BlobNotFound`. */
  readonly reason: string;

  constructor(error: SdkError) {
    const { statusCode: status, details } = error;
    const reason = /^\w+$/.exec(details?.errorCode ?? '')?.[0] ?? '';
    super(status ? `the server answered ${status} ${reason}`.trim() : unansweredReason(error));
    this.status = status;
    this.code = ERROR_CODES[status ?? 0];
    this.reason = reason;
  }
}

function unansweredReason(error: SdkError): string {
  if (!/^(Authentication|CredentialUnavailable)/.test(error.name))
    return brokenConnection(error).message;
  return `signing in to Microsoft Entra failed ${/AADSTS\d+/.exec(error.message)?.[0] ?? ''}`.trim();
}

/** Every call of the SDK goes through this. */
export async function answerOf<Result>(request: Promise<Result>): Promise<Result> {
  try {
    return await request;
  } catch (error) {
    throw new AzureFailure(error as SdkError);
  }
}

/** Gives `undefined` where the store answers with this status. */
export async function answerUnless<Result>(
  status: number,
  request: Promise<Result>,
): Promise<Result | undefined> {
  return answerOf(request).catch((error: unknown) => {
    if ((error as AzureFailure).status !== status) throw error;
    return undefined;
  });
}

const clients = new Map<string, Promise<BlobServiceClient>>();

export async function containerOf(
  address: BlobAddress,
  context: RecordContext,
): Promise<ContainerClient> {
  const configuration = await configureAccount(address, context);
  const key = JSON.stringify(configuration);
  const client = clients.get(key) ?? answerOf(connect(configuration));
  // The map is in the order of last use. A program that rotates its keys would fill it.
  clients.delete(key);
  clients.set(key, client);
  if (clients.size > MOST_CLIENTS) clients.delete([...clients.keys()][0]);
  return (await client).getContainerClient(address.container);
}

async function connect(configuration: AccountConfiguration): Promise<BlobServiceClient> {
  const { url, identity, maxTries } = configuration;
  const signed = identity.kind === 'signature' ? `${url}?${identity.query}` : url;
  const options = { retryOptions: { ...WAITS, maxTries } };
  return new BlobServiceClient(signed, await credentialOf(configuration), options);
}

async function credentialOf({ account, identity }: AccountConfiguration) {
  if (identity.kind === 'anonymous' || identity.kind === 'signature') return undefined;
  if (identity.kind === 'key') return new StorageSharedKeyCredential(account, identity.key);
  const entra = await import('@azure/identity');
  if (identity.kind === 'workload') return new entra.WorkloadIdentityCredential(identity);
  if (identity.kind === 'machine') {
    return new entra.ManagedIdentityCredential({ clientId: identity.clientId });
  }
  const { tenantId, clientId, secret, authorityHost } = identity;
  // Discovery would ask a host that the session has not named.
  const options = { authorityHost, disableInstanceDiscovery: true };
  return new entra.ClientSecretCredential(tenantId, clientId, secret, options);
}
