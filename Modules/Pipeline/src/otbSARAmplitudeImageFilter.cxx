// SPDX-License-Identifier: Apache-2.0
#include "otbSARAmplitudeImageFilter.h"

#include "otbSARError.h"
#include "otbSARFill.h"

#include <limits>

namespace otb::sar
{

constexpr float LeftOut = std::numeric_limits<float>::quiet_NaN();

void AmplitudeImageFilter::SetPixelFormat(const PixelFormat& format)
{
  m_Format = format;
  Modified();
}

void AmplitudeImageFilter::AddMask(std::shared_ptr<Mask> mask)
{
  m_Masks.push_back(std::move(mask));
  Modified();
}

Index AmplitudeImageFilter::GetMargin() const
{
  return m_Format.fillIsNoData ? FillMargin : 0;
}

void AmplitudeImageFilter::GenerateOutputInformation()
{
  const auto components = static_cast<int>(GetInput()->GetNumberOfComponentsPerPixel());
  const int last = m_Format.component + (m_Format.scale == PixelScale::Complex ? 1 : 0);
  if (m_Format.component < 0 || last >= components)
  {
    throw Error("The pixel format reads component ", last, ", but the image's are numbered from 0 to ", components - 1,
                ".");
  }
  Superclass::GenerateOutputInformation();
  DeclareSingleBand(*GetOutput(), LeftOut);
}

void AmplitudeImageFilter::GenerateInputRequestedRegion()
{
  RequestWithMargin(const_cast<BandsImage&>(*GetInput()), *GetOutput(), GetMargin());
}

void AmplitudeImageFilter::GenerateData()
{
  AllocateOutputs();
  const PlaneView<const float> pixels = BufferOf(*GetInput());
  const PlaneView<float> amplitude = BufferOf(*GetOutput());
  const Rect image = WholeImage(*GetInput());
  const Threads threads = ThreadsOf(*this);

  threads.ForEachRow(amplitude.rect,
                     [&](const Rect& row)
                     {
                       float* values = amplitude.At(row.x, row.y);
                       ToAmplitude(m_Format, pixels.At(row.x, row.y), pixels.components, row.width, values);
                       if (m_Format.fillIsNoData)
                       {
                         FlagFill(m_Format, pixels, image, row, values);
                       }
                     });
  for (const auto& mask : m_Masks)
  {
    m_LeftOut.Reset(amplitude.rect);
    mask->Draw(m_LeftOut);
    threads.ForEachRow(amplitude.rect,
                       [&](const Rect& row)
                       {
                         float* values = amplitude.At(row.x, row.y);
                         std::transform(values, values + row.width, m_LeftOut.At(row.x, row.y), values,
                                        [](float value, std::uint8_t flag) { return flag != 0 ? LeftOut : value; });
                       });
  }
}

} // namespace otb::sar
