import type { INode, INodeParameters } from 'n8n-workflow';
import { NEWEST_VERSION } from '../../nodes/Bold/version';
import type { WorkflowFile } from './api';

export type Step = Omit<INode, 'id' | 'position'>;

/** For dates that must be to come, since a real n8n has the real clock. */
export const LATER_YEAR = new Date().getFullYear() + 10;

/** The steps in a row. */
export function chain(name: string, steps: Step[]): WorkflowFile {
	return {
		name,
		nodes: steps.map((step, index) => ({
			...step,
			id: `step-${index}`,
			position: [index * 240, 0],
		})),
		connections: Object.fromEntries(
			steps
				.slice(1)
				.map((step, index) => [
					steps[index].name,
					{ main: [[{ node: step.name, type: 'main', index: 0 }]] },
				]),
		),
		settings: { executionOrder: 'v1' },
	};
}

export function boldStep(name: string, parameters: INodeParameters, type = 'bold'): Step {
	return {
		name,
		type: `n8n-nodes-bold.${type}`,
		typeVersion: type === 'bold' ? NEWEST_VERSION : 1,
		parameters,
	};
}

export function builtInStep(
	name: string,
	type: string,
	typeVersion: number,
	parameters: INodeParameters = {},
): Step {
	return { name, type: `n8n-nodes-base.${type}`, typeVersion, parameters };
}

/** A manual trigger named Start, then one item with an email and a phone for each of `count` people. */
export function peopleSteps(count: number, prefix: string): Step[] {
	const person = `{ email: '${prefix}' + i + '@example.com', phone: '+3161' + String(i).padStart(7, '0') }`;
	const jsCode = `return Array.from({ length: ${count} }, (_, i) => ({ json: ${person} }));`;
	return [builtInStep('Start', 'manualTrigger', 1), builtInStep('People', 'code', 2, { jsCode })];
}
