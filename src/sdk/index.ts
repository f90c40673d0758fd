export * from './component/index.ts';
export * from './serve-provider.ts';
