// The messages of the protocol, as the client ships them.
import { createRequire } from 'node:module';
import { Metadata, status } from '@grpc/grpc-js';

const require = createRequire(import.meta.url);
const generated = (name: string) => require(`@eventstore/db-client/generated/${name}.js`);

export const { ReadResp, AppendResp, BatchAppendResp } = generated('streams_pb');
const { StreamIdentifier } = generated('shared_pb');
export const { AllStreamPosition, Empty, UUID, WrongExpectedVersion, MaximumAppendSizeExceeded } =
  generated('shared_pb');
export const { Status } = generated('status_pb');
export const { Any } = require('google-protobuf/google/protobuf/any_pb.js');
export const { SupportedMethods, SupportedMethod } = generated('serverfeatures_pb');
export const { ClusterInfo, MemberInfo, EndPoint } = generated('gossip_pb');
export const { StreamsService } = generated('streams_grpc_pb');
export const { ServerFeaturesService } = generated('serverfeatures_grpc_pb');
export const { GossipService } = generated('gossip_grpc_pb');
const { parseUUID } = require('@eventstore/db-client/dist/utils/index.js');

/** A generated message, or a call of gRPC, which come without types this way. */
export type Loose = ReturnType<typeof require>;

export const uuidIn = (message: Loose): string => parseUUID(message);
export const streamIn = (options: Loose) => Buffer.from(options.getStreamIdentifier().getStreamName_asU8()).toString();
export const identifierOf = (stream: string) => new StreamIdentifier().setStreamName(Buffer.from(stream));

function failure(code: status, details: string, trailers: Record<string, string> = {}) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(trailers)) metadata.set(name, value);
  return { code, details, metadata };
}

/** The first since pull request 4128. Before it, the default case of Grpc/Enumerators.ReadAllForwards.cs spoke. */
export const INVALID_POSITION = [
  'Trying to read from an invalid position.',
  'Unexpected ReadAllResult: InvalidPosition',
  'Unexpected ReadAllResult: Error',
] as const;

/** Services/Transport/Grpc/RpcExceptions.cs. */
export const FAILURES = {
  accessDenied: () => failure(status.PERMISSION_DENIED, 'Access Denied', { exception: 'access-denied' }),
  invalidPosition: (words: string) =>
    failure(words.startsWith('Unexpected') ? status.UNKNOWN : status.INVALID_ARGUMENT, words),
  notReady: () => failure(status.UNAVAILABLE, 'Server Is Not Ready'),
  timeout: () => failure(status.ABORTED, 'Operation timed out: CommitTimeout'),
  tooLarge: (limit: number) =>
    failure(status.INVALID_ARGUMENT, `Maximum Append Size of ${limit} Exceeded.`, {
      exception: 'maximum-append-size-exceeded',
      'maximum-append-size': String(limit),
    }),
  notLeader: (host: string, port: number) =>
    failure(status.NOT_FOUND, 'Leader info available', {
      exception: 'not-leader',
      'leader-endpoint-host': host,
      'leader-endpoint-port': String(port),
    }),
};
