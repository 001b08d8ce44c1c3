import { Module } from '@nestjs/common';
import { HealthController } from './health.controller.js';
import { FileMetrics } from './file-metrics.js';
import { Metrics } from './metrics.js';

@Module({ controllers: [HealthController], providers: [FileMetrics, Metrics] })
export class HealthModule {}
