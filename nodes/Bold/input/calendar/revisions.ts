import { indexBy } from '../lists';
import { ifReadable } from '../value';
import { type Component, onlyOne, textOf } from './components';

export function uidOf(event: Component): string | undefined {
	return ifReadable(() => textOf(onlyOne(event, 'UID')), event);
}

/** The events of which the file has a newer revision: the same UID and occurrence, and a higher SEQUENCE. */
export function outdatedAmong(events: Component[]): Set<Component> {
	const valueOf = ({ properties }: Component, name: string): string =>
		properties.get(name)?.[0].value ?? '';
	const sequenceOf = (event: Component): number => Number(valueOf(event, 'SEQUENCE')) || 0;
	const revisions = indexBy(events, (event) => {
		const uid = uidOf(event);
		return [uid && `${valueOf(event, 'RECURRENCE-ID')} ${uid}`];
	});
	return new Set(
		[...revisions.values()].flatMap((same) => {
			const newest = same.reduce((most, event) => Math.max(most, sequenceOf(event)), -Infinity);
			return same.filter((event) => sequenceOf(event) < newest);
		}),
	);
}
