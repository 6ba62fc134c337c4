export enum Action {
  Lock = 'LOCK',
}

export const FORCED_WITH = new Set(['crowbar']);
export const ALARM_AFTER = 30;
