// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSentinel1Annotation_h
#define otbSARSentinel1Annotation_h

#include "otbSARProduct.h"

namespace otb::sar
{

/** Adds to a product all that the annotation of one of its bands says, but for the pixels. Throws Error. */
void ReadSentinel1Annotation(const std::string& file, Product& product);

LookupGrid ReadSentinel1Calibration(const std::string& file);

} // namespace otb::sar

#endif
