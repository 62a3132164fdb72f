#ifndef FGT1D_PLOT_XML_TEXT_H
#define FGT1D_PLOT_XML_TEXT_H

#include <stdio.h>

/* Writes any bytes as the content of an XML element, cut with an ellipsis after most characters. */
void write_xml_text(FILE *stream, const char *text, int most);

#endif
