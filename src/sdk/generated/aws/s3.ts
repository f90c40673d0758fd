// Written by `npm run generate:sdk` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface BucketArgs {
  /** Its name, which no other bucket in the world may have. Generated if absent. A change replaces the resource. */
  bucket?: Input<string | undefined>;
  /** How a generated name starts. A change replaces the resource. */
  bucketPrefix?: Input<string | undefined>;
  /** Whether deleting it also deletes every object and version in it. Default: `false`. */
  forceDestroy?: Input<boolean | undefined>;
  /** A canned ACL. Any but `private` needs ownership controls that allow ACLs. */
  acl?: Input<
    | 'private'
    | 'public-read'
    | 'public-read-write'
    | 'authenticated-read'
    | 'log-delivery-write'
    | (string & {})
    | undefined
  >;
  /** Versioning. Do not combine it with a BucketVersioning. */
  versioning?: Input<
    | {
        /** Whether old versions are kept. Default: `false`. */
        enabled?: Input<boolean | undefined>;
      }
    | undefined
  >;
  /** Serves it as a website. Do not combine it with a BucketWebsiteConfiguration. */
  website?: Input<
    | {
        /** The page served for a folder, such as `index.html`. */
        indexDocument?: Input<string | undefined>;
        /** The page served with a 4xx error. */
        errorDocument?: Input<string | undefined>;
        /** A host, with or without `https://`, to redirect all to. */
        redirectAllRequestsTo?: Input<string | undefined>;
        /** Redirects as a JSON list, in S3's own spelling. */
        routingRules?: Input<string | object | undefined>;
      }
    | undefined
  >;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** A bucket of objects. Its id is its name. */
export class Bucket extends CustomResource {
  /** Its name, which no other bucket in the world may have. Generated if absent. */
  declare readonly bucket: Output<string>;
  /** How a generated name starts. */
  declare readonly bucketPrefix: Output<string | undefined>;
  /** Whether deleting it also deletes every object and version in it. */
  declare readonly forceDestroy: Output<boolean>;
  /** A canned ACL. Any but `private` needs ownership controls that allow ACLs. */
  declare readonly acl: Output<string | undefined>;
  /** Versioning. Do not combine it with a BucketVersioning. */
  declare readonly versioning: Output<
    | {
        /** Whether old versions are kept. */
        enabled?: boolean;
      }
    | undefined
  >;
  /** Serves it as a website. Do not combine it with a BucketWebsiteConfiguration. */
  declare readonly website: Output<
    | {
        /** The page served for a folder, such as `index.html`. */
        indexDocument?: string;
        /** The page served with a 4xx error. */
        errorDocument?: string;
        /** A host, with or without `https://`, to redirect all to. */
        redirectAllRequestsTo?: string;
        /** Redirects as a JSON list, in S3's own spelling. */
        routingRules?: string;
      }
    | undefined
  >;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;
  /** Its global host name. */
  declare readonly bucketDomainName: Output<string>;
  /** Its host name in its region. */
  declare readonly bucketRegionalDomainName: Output<string>;
  /** Its region. */
  declare readonly bucketRegion: Output<string>;
  /** Its region. */
  declare readonly region: Output<string>;
  /** The domain of the region's website endpoints. */
  declare readonly websiteDomain: Output<string>;
  /** The host name that serves the bucket as a website. */
  declare readonly websiteEndpoint: Output<string>;

  constructor(name: string, args?: BucketArgs, opts?: CustomResourceOptions) {
    super('aws:s3:Bucket', name, args, opts);
  }
}

export interface BucketAclArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** A canned ACL. Any but `private` needs ownership controls that allow ACLs. */
  acl?: Input<
    | 'private'
    | 'public-read'
    | 'public-read-write'
    | 'authenticated-read'
    | 'log-delivery-write'
    | (string & {})
    | undefined
  >;
  /** Explicit grants, in place of `acl`. */
  accessControlPolicy?: Input<
    | {
        /** The bucket's owner. */
        owner: Input<{
          /** Its canonical id. */
          id: Input<string>;
        }>;
        /** Every grant. Default: `[]`. */
        grants?: Input<
          | readonly Input<{
              /** Who is granted the permission. */
              grantee: Input<{
                /** The kind of grantee. */
                type: Input<'CanonicalUser' | 'Group' | (string & {})>;
                /** A user's canonical id. */
                id?: Input<string | undefined>;
                /** A group's URI. */
                uri?: Input<string | undefined>;
              }>;
              /** What is granted. */
              permission: Input<'FULL_CONTROL' | 'READ' | 'READ_ACP' | 'WRITE' | 'WRITE_ACP' | (string & {})>;
            }>[]
          | undefined
        >;
      }
    | undefined
  >;
}

/** A bucket's access control list. Deleting it makes the bucket private. */
export class BucketAcl extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** A canned ACL. Any but `private` needs ownership controls that allow ACLs. */
  declare readonly acl: Output<string | undefined>;
  /** Explicit grants, in place of `acl`. */
  declare readonly accessControlPolicy: Output<{
    /** The bucket's owner. */
    owner: {
      /** Its canonical id. */
      id: string;
    };
    /** Every grant. */
    grants?: {
      /** Who is granted the permission. */
      grantee: {
        /** The kind of grantee. */
        type: string;
        /** A user's canonical id. */
        id?: string;
        /** A group's URI. */
        uri?: string;
      };
      /** What is granted. */
      permission: string;
    }[];
  }>;

  constructor(name: string, args: BucketAclArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketAcl', name, args, opts);
  }
}

export interface BucketCorsConfigurationArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The rules, of which the first that matches applies. */
  corsRules: Input<
    readonly Input<{
      /** A name for the rule. */
      id?: Input<string | undefined>;
      /** The origins that may call. */
      allowedOrigins: Input<readonly Input<string>[]>;
      /** The methods that they may use. */
      allowedMethods: Input<readonly Input<'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE' | (string & {})>[]>;
      /** The headers that they may send. */
      allowedHeaders?: Input<readonly Input<string>[] | undefined>;
      /** The headers that their scripts may read. */
      exposeHeaders?: Input<readonly Input<string>[] | undefined>;
      /** How long a browser may keep the answer to a preflight request. */
      maxAgeSeconds?: Input<number | undefined>;
    }>[]
  >;
}

/** Which other origins may use a bucket from a browser. */
export class BucketCorsConfiguration extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The rules, of which the first that matches applies. */
  declare readonly corsRules: Output<
    {
      /** A name for the rule. */
      id?: string;
      /** The origins that may call. */
      allowedOrigins: string[];
      /** The methods that they may use. */
      allowedMethods: string[];
      /** The headers that they may send. */
      allowedHeaders?: string[];
      /** The headers that their scripts may read. */
      exposeHeaders?: string[];
      /** How long a browser may keep the answer to a preflight request. */
      maxAgeSeconds?: number;
    }[]
  >;

  constructor(name: string, args: BucketCorsConfigurationArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketCorsConfiguration', name, args, opts);
  }
}

export interface BucketOwnershipControlsArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The rule. */
  rule: Input<{
    /** `BucketOwnerEnforced`, which a new bucket has, turns ACLs off. */
    objectOwnership: Input<'BucketOwnerEnforced' | 'BucketOwnerPreferred' | 'ObjectWriter' | (string & {})>;
  }>;
}

/** Who owns a bucket's objects, and whether ACLs apply. */
export class BucketOwnershipControls extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The rule. */
  declare readonly rule: Output<{
    /** `BucketOwnerEnforced`, which a new bucket has, turns ACLs off. */
    objectOwnership: string;
  }>;

  constructor(name: string, args: BucketOwnershipControlsArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketOwnershipControls', name, args, opts);
  }
}

export interface BucketPolicyArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The policy. */
  policy: Input<string | object>;
}

/** A bucket's policy. A public one must depend on a BucketPublicAccessBlock that allows it. */
export class BucketPolicy extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The policy. */
  declare readonly policy: Output<string>;

  constructor(name: string, args: BucketPolicyArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketPolicy', name, args, opts);
  }
}

export interface BucketPublicAccessBlockArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** Whether new public ACLs are refused. Default: `false`. */
  blockPublicAcls?: Input<boolean | undefined>;
  /** Whether a public policy is refused. Default: `false`. */
  blockPublicPolicy?: Input<boolean | undefined>;
  /** Whether public ACLs have no effect. Default: `false`. */
  ignorePublicAcls?: Input<boolean | undefined>;
  /** Whether a public policy admits only this account. Default: `false`. */
  restrictPublicBuckets?: Input<boolean | undefined>;
}

/** Which kinds of public access a bucket blocks. A new bucket blocks all; deleting this lifts the block. */
export class BucketPublicAccessBlock extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** Whether new public ACLs are refused. */
  declare readonly blockPublicAcls: Output<boolean>;
  /** Whether a public policy is refused. */
  declare readonly blockPublicPolicy: Output<boolean>;
  /** Whether public ACLs have no effect. */
  declare readonly ignorePublicAcls: Output<boolean>;
  /** Whether a public policy admits only this account. */
  declare readonly restrictPublicBuckets: Output<boolean>;

  constructor(name: string, args: BucketPublicAccessBlockArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketPublicAccessBlock', name, args, opts);
  }
}

export interface BucketServerSideEncryptionConfigurationArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The one rule. */
  rules: Input<
    readonly Input<{
      /** How an object is encrypted when its upload does not say. */
      applyServerSideEncryptionByDefault?: Input<
        | {
            /** The kind of key. */
            sseAlgorithm: Input<'AES256' | 'aws:kms' | 'aws:kms:dsse' | (string & {})>;
            /** A KMS key's id or ARN; the account's `aws/s3` key if absent. */
            kmsMasterKeyId?: Input<string | undefined>;
          }
        | undefined
      >;
      /** Whether a key per bucket saves calls to KMS. Default: `false`. */
      bucketKeyEnabled?: Input<boolean | undefined>;
    }>[]
  >;
}

/** A bucket's default encryption. Deleting it goes back to keys that S3 manages. */
export class BucketServerSideEncryptionConfiguration extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The one rule. */
  declare readonly rules: Output<
    {
      /** How an object is encrypted when its upload does not say. */
      applyServerSideEncryptionByDefault?: {
        /** The kind of key. */
        sseAlgorithm: string;
        /** A KMS key's id or ARN; the account's `aws/s3` key if absent. */
        kmsMasterKeyId?: string;
      };
      /** Whether a key per bucket saves calls to KMS. */
      bucketKeyEnabled?: boolean;
    }[]
  >;

  constructor(name: string, args: BucketServerSideEncryptionConfigurationArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketServerSideEncryptionConfiguration', name, args, opts);
  }
}

export interface BucketVersioningArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The state of versioning. */
  versioningConfiguration: Input<{
    /** Once it was `Enabled`, `Disabled` suspends it. */
    status: Input<'Enabled' | 'Suspended' | 'Disabled' | (string & {})>;
  }>;
}

/** Whether a bucket keeps old versions of its objects. Deleting it suspends versioning. */
export class BucketVersioning extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The state of versioning. */
  declare readonly versioningConfiguration: Output<{
    /** Once it was `Enabled`, `Disabled` suspends it. */
    status: string;
  }>;

  constructor(name: string, args: BucketVersioningArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketVersioning', name, args, opts);
  }
}

export interface BucketWebsiteConfigurationArgs {
  /** The name of the bucket, which must be in the Provider's account and region. A change replaces the resource. */
  bucket: Input<string>;
  /** The page served for a folder. */
  indexDocument?: Input<
    | {
        /** Its name, such as `index.html`. */
        suffix: Input<string>;
      }
    | undefined
  >;
  /** The page served with a 4xx error. */
  errorDocument?: Input<
    | {
        /** Its key. */
        key: Input<string>;
      }
    | undefined
  >;
  /** Redirects every request, in place of serving pages. */
  redirectAllRequestsTo?: Input<
    | {
        /** The host to redirect to. */
        hostName: Input<string>;
        /** The redirect's protocol; the request's if absent. */
        protocol?: Input<'http' | 'https' | (string & {}) | undefined>;
      }
    | undefined
  >;
  /** Redirects, of which the first that matches applies. */
  routingRules?: Input<
    | readonly Input<{
        /** When it applies; always if absent. */
        condition?: Input<
          | {
              /** The error code that sets it off. */
              httpErrorCodeReturnedEquals?: Input<string | undefined>;
              /** The start of the keys that it applies to. */
              keyPrefixEquals?: Input<string | undefined>;
            }
          | undefined
        >;
        /** Where it leads. */
        redirect: Input<{
          /** The host to redirect to. */
          hostName?: Input<string | undefined>;
          /** The status of the response. */
          httpRedirectCode?: Input<string | undefined>;
          /** The redirect's protocol; the request's if absent. */
          protocol?: Input<'http' | 'https' | (string & {}) | undefined>;
          /** What replaces the matched prefix. */
          replaceKeyPrefixWith?: Input<string | undefined>;
          /** What replaces the whole key. */
          replaceKeyWith?: Input<string | undefined>;
        }>;
      }>[]
    | undefined
  >;
  /** Redirects as a JSON list, in S3's own spelling. */
  routingRuleDetails?: Input<string | object | undefined>;
}

/** Serves a bucket as a static website. */
export class BucketWebsiteConfiguration extends CustomResource {
  /** The name of the bucket, which must be in the Provider's account and region. */
  declare readonly bucket: Output<string>;
  /** The page served for a folder. */
  declare readonly indexDocument: Output<
    | {
        /** Its name, such as `index.html`. */
        suffix: string;
      }
    | undefined
  >;
  /** The page served with a 4xx error. */
  declare readonly errorDocument: Output<
    | {
        /** Its key. */
        key: string;
      }
    | undefined
  >;
  /** Redirects every request, in place of serving pages. */
  declare readonly redirectAllRequestsTo: Output<
    | {
        /** The host to redirect to. */
        hostName: string;
        /** The redirect's protocol; the request's if absent. */
        protocol?: string;
      }
    | undefined
  >;
  /** Redirects, of which the first that matches applies. */
  declare readonly routingRules: Output<
    | {
        /** When it applies; always if absent. */
        condition?: {
          /** The error code that sets it off. */
          httpErrorCodeReturnedEquals?: string;
          /** The start of the keys that it applies to. */
          keyPrefixEquals?: string;
        };
        /** Where it leads. */
        redirect: {
          /** The host to redirect to. */
          hostName?: string;
          /** The status of the response. */
          httpRedirectCode?: string;
          /** The redirect's protocol; the request's if absent. */
          protocol?: string;
          /** What replaces the matched prefix. */
          replaceKeyPrefixWith?: string;
          /** What replaces the whole key. */
          replaceKeyWith?: string;
        };
      }[]
    | undefined
  >;
  /** Redirects as a JSON list, in S3's own spelling. */
  declare readonly routingRuleDetails: Output<string | undefined>;
  /** The domain of the region's website endpoints. */
  declare readonly websiteDomain: Output<string>;
  /** The host name that serves the bucket as a website. */
  declare readonly websiteEndpoint: Output<string>;

  constructor(name: string, args: BucketWebsiteConfigurationArgs, opts?: CustomResourceOptions) {
    super('aws:s3:BucketWebsiteConfiguration', name, args, opts);
  }
}
