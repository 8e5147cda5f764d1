// Written against version 1.0, where it fitted an Uno: tracks a line whose input is noisy too.
#include <orthofit.h>

const size_t memory_len = ORTHOFIT_STREAM_MEMORY(2, 1);
const size_t work_len = ORTHOFIT_STREAM_WORK(2, 1);
float memory[memory_len];
float work[work_len];
orthofit_stream_f32 stream;
unsigned long samples;

void setup()
{
    Serial.begin(115200);
    orthofit_stream_init_f32(&stream, 2, 1, memory, memory_len);
}

void loop()
{
    const float amps = 0.5F * (samples % 5) + 0.001F * (analogRead(A0) > 2000);
    const float row[] = {1, amps};
    const float volts = 3.7F - 0.05F * amps;
    const float noise[] = {0, 0.01F, 0.01F};
    float x[2];
    orthofit_stream_forget_f32(&stream, 0.95F);
    orthofit_stream_add_f32(&stream, row, &volts, 1);
    if (++samples % 20 == 0 && orthofit_stream_mixed_tls_f32(&stream, noise, x, NULL, NULL, work,
                                                             work_len) == ORTHOFIT_OK) {
        Serial.print(x[0], 3);
        Serial.print(F(" V, "));
        Serial.print(-x[1], 3);
        Serial.println(F(" ohm"));
    }
    delay(1);
}
