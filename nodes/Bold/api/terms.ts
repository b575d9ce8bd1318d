import type { IDataObject } from 'n8n-workflow';
import type { WallTime } from '../input/timeZone';
import { END_OF_DAY, START_OF_DAY } from '../input/timeOfDay';
import { idOf, objectOf, textIn } from '../transport/json';
import { pick } from './merge';

/** Who may open what, and when: a share as Bold takes it. */
export type Terms = {
	source: { deviceId?: number; deviceGroupId?: number };
	receiver: { userId?: number; userGroupId?: number };
	startDate?: string;
	startTime?: string;
	endDate?: string;
	endTime?: string;
	schedule?: IDataObject[];
	permissions?: IDataObject;
	personalSettings?: IDataObject;
};

export const PERMISSIONS = ['administrate', 'remoteActivate', 'assignKeyfob'];

/** Bold answers with whole records where it takes IDs. */
export function termsOf(share: IDataObject): Terms {
	const idIn = (party: unknown, kind: string): number | undefined =>
		idOf(objectOf(objectOf(party)[kind]).id ?? objectOf(party)[`${kind}Id`]);
	const userGroupId = idIn(share.receiver, 'userGroup');
	const deviceGroupId = idIn(share.source, 'deviceGroup');
	return {
		source: { deviceId: idIn(share.source, 'device'), deviceGroupId },
		receiver: { userId: idIn(share.receiver, 'user'), userGroupId },
		...pick(share, ['startDate', 'startTime', 'endDate', 'endTime']),
		...pick(share, ['schedule', 'permissions', 'personalSettings']),
	};
}

export function windowFields(start?: WallTime, end?: WallTime): Partial<Terms> {
	return {
		...(start && { startDate: start.slice(0, 10), startTime: start.slice(11) }),
		...(end && { endDate: end.slice(0, 10), endTime: end.slice(11) }),
	};
}

export function startOf({ startDate, startTime }: Terms): WallTime | undefined {
	return startDate ? `${startDate}T${toSeconds(startTime) ?? START_OF_DAY}` : undefined;
}

export function endOf({ endDate, endTime }: Terms): WallTime | undefined {
	return endDate ? `${endDate}T${toSeconds(endTime) ?? END_OF_DAY}` : undefined;
}

/** Equal for shares that are identical in every field, however Bold orders and spells them. */
export function fingerprint(terms: Terms): string {
	const { source, receiver, schedule, permissions, personalSettings } = terms;
	const hours = [schedule ?? []].flat().map((entry) => {
		const { dayOfWeek, period, recurrence } = objectOf(entry);
		const { startTime, endTime } = objectOf(period);
		return [dayOfWeek, toSeconds(startTime), toSeconds(endTime), recurrence].join();
	});
	return JSON.stringify([
		[source.deviceId, source.deviceGroupId, receiver.userId, receiver.userGroupId],
		[startOf(terms), endOf(terms), [...new Set(hours)].sort()],
		PERMISSIONS.map((name) => Boolean(permissions?.[name])),
		Boolean(personalSettings?.notifications),
	]);
}

export function toSeconds(time: unknown): string | undefined {
	return textIn(time)?.concat(':00').slice(0, 8);
}
