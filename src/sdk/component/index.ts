export * as aws from '../generated/aws/index.ts';
export * as random from '../generated/random/index.ts';
export * as asset from './asset.ts';
export type {
  Alias,
  ComponentResourceOptions,
  CustomResourceOptions,
  InvokeOptions,
  ResourceOptions,
} from './options.ts';
export { all, concat, interpolate, jsonParse, jsonStringify, output, secret } from './output.ts';
export type { Input, Output, OutputInstance, Unwrap } from './output.ts';
export { ComponentInstance, ComponentResource, CustomResource, invoke, Resource, StackReference } from './resource.ts';
