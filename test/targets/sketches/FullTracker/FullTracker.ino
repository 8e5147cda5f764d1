// Tracks a battery's open-circuit voltage and resistance, volts = open - ohms * amps, as they
// drift.
#include <orthofit.h>

const size_t memory_len = ORTHOFIT_STREAM_MEMORY(2, 1);
const size_t work_len = ORTHOFIT_STREAM_WORK(2, 1);
float memory[memory_len];
float work[work_len];
orthofit_stream_f32 stream;
float estimate[2];
unsigned long samples;

// Put your own sensors here. This battery's resistance doubles at sample 200.
void measure(float &amps, float &volts)
{
    amps = 0.5F * (samples % 5);
    volts = 3.7F - (samples < 200 ? 0.05F : 0.1F) * amps;
}

void setup()
{
    Serial.begin(115200);
    orthofit_stream_init_f32(&stream, 2, 1, memory, memory_len);
}

void loop()
{
    float amps;
    float volts;
    measure(amps, volts);
    const float row[] = {1, -amps};
    orthofit_stream_forget_f32(&stream, 0.95F); // remembers about 20 samples
    orthofit_stream_add_f32(&stream, row, &volts, 1);

    // While the current stands still the fit is refused, and the last good estimate stays.
    orthofit_stream_fit_f32(&stream, estimate, NULL, NULL, work, work_len);
    if (++samples % 200 == 0) {
        Serial.print(estimate[0], 3);
        Serial.print(F(" V, "));
        Serial.print(estimate[1], 3);
        Serial.println(F(" ohm"));
    }
    delay(1);
}
