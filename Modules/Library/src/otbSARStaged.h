// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARStaged_h
#define otbSARStaged_h

#include "otbSARFilterError.h"
#include "otbSARFindingsSource.h"
#include "otbSARImages.h"

namespace otb::sar
{

/** An image that can keep its filter alive. */
class FilterKeeper
{
public:
  mutable itk::ProcessObject::ConstPointer kept;
};

template <class TImage>
class KeepingImage : public TImage, public FilterKeeper
{
public:
  using Self = KeepingImage;
  using Pointer = itk::SmartPointer<Self>;
  itkFactorylessNewMacro(Self);

  void UnRegister() const noexcept override
  {
    // The one other reference is the filter's. The filter goes as this function ends, and the image with it.
    itk::ProcessObject::ConstPointer filter;
    if (this->GetReferenceCount() == 2)
    {
      filter.Swap(kept);
    }
    TImage::UnRegister();
  }
};

/** The filter of a Stage. An ITK image does not own its filter, so `writer->SetInput(DetectWithMixture(x).output)`
 * would leave the writer an image that nothing can compute. If the filter is dropped before it has run, an output that
 * is still in use therefore takes it over. Once it has run, it goes as any filter does, and the outputs keep their
 * pixels. */
template <class TFilter>
class Staged : public TFilter
{
public:
  using Self = Staged;
  using Pointer = itk::SmartPointer<Self>;
  itkFactorylessNewMacro(Self);

  void UnRegister() const noexcept override
  {
    for (std::size_t index = 0;
         this->GetReferenceCount() == 1 && !m_HasRun && index < this->GetNumberOfIndexedOutputs(); ++index)
    {
      const itk::DataObject* output = itk::ProcessObject::GetOutput(index);
      if (const auto* keeper = dynamic_cast<const FilterKeeper*>(output);
          keeper != nullptr && output->GetReferenceCount() > 1)
      {
        keeper->kept = this;
      }
    }
    TFilter::UnRegister();
  }

protected:
  Staged()
  {
    for (std::size_t index = 0; index < this->GetNumberOfIndexedOutputs(); ++index)
    {
      Replace<MaskImage>(index);
      Replace<FloatImage>(index);
      Replace<BandsImage>(index);
    }
    if constexpr (std::is_base_of_v<FindingsSource, TFilter>)
    {
      this->SetReporter(nullptr); // The caller asks WarningsOf.
    }
  }

  void GenerateOutputInformation() override
  {
    InFilter([this] { TFilter::GenerateOutputInformation(); });
  }

  void GenerateData() override
  {
    InFilter([this] { TFilter::GenerateData(); });
    m_HasRun = true;
  }

private:
  template <class TImage>
  void Replace(std::size_t index)
  {
    if (dynamic_cast<TImage*>(itk::ProcessObject::GetOutput(index)) != nullptr)
    {
      this->SetNthOutput(index, KeepingImage<TImage>::New());
    }
  }

  bool m_HasRun = false;
};

} // namespace otb::sar

#endif
