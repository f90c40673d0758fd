import { aws, ComponentResource, interpolate, jsonStringify } from 'plumbline/sdk';
import type { ComponentResourceOptions, Input, Output } from 'plumbline/sdk';

export interface StaticPageArgs {
  /** The page to serve. */
  html: Input<string>;
}

/** One public web page, served from a bucket of its own. */
export class StaticPage extends ComponentResource {
  readonly bucket: Output<string>;
  readonly endpoint: Output<string>;

  constructor(name: string, args: StaticPageArgs, opts?: ComponentResourceOptions) {
    super('acme:web:StaticPage', name, args, opts);
    const child = { parent: this };

    const bucket = new aws.s3.Bucket('bucket', { forceDestroy: true }, child);

    const website = new aws.s3.BucketWebsiteConfiguration(
      'website',
      { bucket: bucket.id, indexDocument: { suffix: 'index.html' } },
      child,
    );

    new aws.s3.BucketObject(
      'page',
      { bucket: bucket.id, key: 'index.html', content: args.html, contentType: 'text/html' },
      child,
    );

    const access = new aws.s3.BucketPublicAccessBlock(
      'access',
      { bucket: bucket.id, blockPublicAcls: true, blockPublicPolicy: false, restrictPublicBuckets: false },
      child,
    );

    const policy = jsonStringify({
      Version: '2012-10-17',
      Statement: [
        { Effect: 'Allow', Principal: '*', Action: ['s3:GetObject'], Resource: [interpolate`${bucket.arn}/*`] },
      ],
    });
    // S3 refuses a public policy until the access block allows one.
    new aws.s3.BucketPolicy('policy', { bucket: bucket.id, policy }, { ...child, dependsOn: [access] });

    this.bucket = bucket.id;
    this.endpoint = website.websiteEndpoint;
    this.registerOutputs({ bucket: this.bucket, endpoint: this.endpoint });
  }
}
