/* TinyUSB's callbacks for a boot keyboard, which needs no driver. */
#include <tusb.h>

static const uint8_t report[] = {TUD_HID_REPORT_DESC_KEYBOARD()};

const uint8_t *tud_descriptor_device_cb(void) {
    /* 1209:0001 is pid.codes' pair for private use. A product needs its own. */
    static const tusb_desc_device_t device = {.bLength = sizeof device,
                                              .bDescriptorType = TUSB_DESC_DEVICE,
                                              .bcdUSB = 0x0200,
                                              .bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
                                              .idVendor = 0x1209,
                                              .idProduct = 0x0001,
                                              .bcdDevice = 0x0100,
                                              .iProduct = 1,
                                              .bNumConfigurations = 1};
    return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(uint8_t index) {
    /* 100 mA, and one endpoint of 8 bytes that is polled every 4 ms. */
    static const uint8_t configuration[] = {
        TUD_CONFIG_DESCRIPTOR(1, 1, 0, TUD_CONFIG_DESC_LEN + TUD_HID_DESC_LEN, 0, 100),
        TUD_HID_DESCRIPTOR(0, 0, HID_ITF_PROTOCOL_KEYBOARD, sizeof report, 0x81, 8, 4)};
    return (void)index, configuration;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, uint16_t language) {
    static const uint16_t languages[] = {TUSB_DESC_STRING << 8 | 4, 0x0409};
    static const uint16_t product[] = {TUSB_DESC_STRING << 8 | 14, 's', 'c', 'l', 'a', 'i', 'r'};
    return (void)language, index == 0 ? languages : index == 1 ? product : NULL;
}

const uint8_t *tud_hid_descriptor_report_cb(uint8_t instance) { return (void)instance, report; }

uint16_t tud_hid_get_report_cb(uint8_t instance, uint8_t id, hid_report_type_t type, uint8_t *bytes,
                               uint16_t size) {
    (void)instance, (void)id, (void)type;
    size = tu_min16(size, sizeof(hid_keyboard_report_t));
    memset(bytes, 0, size);
    return size;
}

void tud_hid_set_report_cb(uint8_t instance, uint8_t id, hid_report_type_t type,
                           const uint8_t *bytes, uint16_t size) {
    (void)instance, (void)id, (void)type, (void)bytes, (void)size;
}
