// Written against version 1.1, where it fitted an Uno: two motors with limits, beside an I2C
// sensor.
#include <Wire.h>
#include <orthofit.h>

const size_t work_len = ORTHOFIT_BOUNDED_LS_WORK(2, 2);
const float effect[2][2] = {{10, 10}, {1, -1}};
const float lower[2] = {0, 0};
const float upper[2] = {1, 1};
float demand[2] = {16, 0.6F};
float command[2];
float work[work_len];

void setup()
{
    Serial.begin(115200);
    Wire.begin();
}

void loop()
{
    if (Serial.available()) { // no sensor answers in the simulator
        Wire.requestFrom(0x48, 1);
        demand[1] = Wire.read();
    }
    const orthofit_bounded_options_f32 options = {command, 10, NULL};
    orthofit_bounded_report_f32 report;
    orthofit_bounded_ls_f32(orthofit_row_major_f32(effect[0], 2, 2),
                            orthofit_col_major_f32(demand, 2, 1), lower, upper, command, &options,
                            &report, work, work_len);
    analogWrite(3, 255 * command[1]);
    Serial.print(F("second motor "));
    Serial.println(command[1], 3);
    delay(1);
}
