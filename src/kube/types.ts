export interface ObjectMeta {
  name: string;
  namespace?: string;
  uid?: string;
  resourceVersion?: string;
  generation?: number;
  creationTimestamp?: string;
  deletionTimestamp?: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  finalizers?: string[];
  ownerReferences?: { apiVersion: string; kind: string; name: string; uid: string; controller?: boolean }[];
  managedFields?: unknown[];
}

export interface KubeObject {
  apiVersion?: string;
  kind?: string;
  metadata: ObjectMeta;
}

/** A kind of object, as its URL names it. */
export interface ApiResource {
  apiVersion: string;
  kind: string;
  plural: string;
}

/** A collection: of one namespace, or, without one, of the cluster. */
export interface Collection {
  resource: ApiResource;
  namespace?: string;
}

export interface ObjectRef extends Collection {
  name: string;
}

export interface ReadOptions {
  labelSelector?: string;
  fieldSelector?: string;
  /** Asks the server for metadata alone, so that a Secret's data never arrives. */
  metadataOnly?: boolean;
}

export interface PatchOptions {
  /** `apply` is server-side apply, forced. */
  type: 'json' | 'merge' | 'apply';
  subresource?: 'status';
  /** The answer holds metadata alone. */
  metadataOnly?: boolean;
  /** `plumbline` if absent. */
  fieldManager?: string;
}

/** Failures are `KubeError`s. */
export interface KubeClient {
  /** Undefined for a 404. */
  get<T extends KubeObject>(ref: ObjectRef, options?: Pick<ReadOptions, 'metadataOnly'>): Promise<T | undefined>;
  /** Follows every page. */
  list<T extends KubeObject>(collection: Collection, options?: ReadOptions): Promise<T[]>;
  create<T extends KubeObject>(collection: Collection, object: T): Promise<T>;
  /** Compare-and-swap on the object's resourceVersion. */
  replace<T extends KubeObject>(ref: ObjectRef, object: T): Promise<T>;
  patch<T extends KubeObject>(ref: ObjectRef, patch: unknown, options: PatchOptions): Promise<T>;
  /** False when it was not there. */
  delete(ref: ObjectRef, preconditions?: { uid?: string; resourceVersion?: string }): Promise<boolean>;
  /** The same connections, acting as another user. */
  impersonate(user: string): KubeClient;
}
