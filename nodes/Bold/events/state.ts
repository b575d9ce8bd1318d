import type { IDataObject } from 'n8n-workflow';
import { Failure } from '../transport/failure';

const VERSION = 1;

/** A trigger's static data. One that a later release wrote is never guessed at or overwritten. */
export function readState<State>(staticData: IDataObject): Partial<State> {
	if ((staticData.version ?? VERSION) === VERSION) return staticData as Partial<State>;
	throw new Failure('This trigger was last run by a newer release of the Bold nodes', {
		code: 'NewerState',
		advice: 'Update the community package, or replace the trigger with one of another name.',
	});
}

/** n8n notices a change to static data only at its top level. */
export function writeState<State>(staticData: IDataObject, changes: Partial<State>): void {
	Object.assign(staticData, { version: VERSION }, changes);
}
