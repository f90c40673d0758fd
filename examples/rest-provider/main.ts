import { serveProvider } from 'plumbline/sdk';
import { uptimeResources } from './provider.ts';
import { startService } from './service.ts';

const service = await startService();
const provider = await serveProvider({
  resources: uptimeResources(service.url),
  token: process.env.PROVIDER_TOKEN,
  port: Number(process.env.PORT ?? 7070),
});
console.log(JSON.stringify({ service: service.url, provider: provider.url }));
