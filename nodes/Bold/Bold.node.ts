import { type INodeType, type INodeTypeDescription, NodeConnectionTypes } from 'n8n-workflow';
import { formOf } from './form/layout';
import { customOperationsOf } from './form/listOperation';
import { listSearch, loadOptions } from './form/pickers';
import { resources } from './resources';
import { authentication, credentials } from './resources/authentication';
import { NEWEST_VERSION, NODE_VERSIONS } from './version';

export class Bold implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Bold',
		name: 'bold',
		icon: { light: 'file:bold.svg', dark: 'file:bold.dark.svg' },
		group: ['output'],
		version: NODE_VERSIONS,
		defaultVersion: NEWEST_VERSION,
		subtitle: '={{$parameter["operation"] + ": " + $parameter["resource"]}}',
		description: 'Decide who opens your Bold Smart Locks, and react when a door is used',
		defaults: { name: 'Bold' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials,
		// The client adds the base URL. As an expression here, n8n would evaluate it for every item.
		requestDefaults: { headers: { Accept: 'application/json' } },
		properties: [authentication, ...formOf(resources)],
	};

	customOperations = customOperationsOf(resources);

	methods = { listSearch, loadOptions };
}
